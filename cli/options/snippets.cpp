#include "cli/options/snippets.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "cli/options/mistakes.hpp"
#include "gitbridge/text/snippet_file.hpp"

namespace stoa::cli {
namespace {

/// Far above any text that can be searched for. It stops an endless input from filling memory.
constexpr std::size_t largest_input = std::size_t{64} << 20;

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};

}  // namespace

std::string read_input(const std::string& name) {
  const std::string label = name == "-" ? "standard input" : '\'' + name + '\'';
  const std::unique_ptr<std::FILE, CloseFile> file(name == "-" ? stdin : std::fopen(name.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1 << 16> block;
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > largest_input)
      throw Error(ErrorCode::limit, label + " holds more than the limit of 64 MiB");
  }
  if (!file || std::ferror(file.get()) != 0) {
    const char* reason = std::strerror(errno);
    throw Error(ErrorCode::io, "cannot read " + label + ": " + reason);
  }
  return bytes;
}

Words take_snippets(Options& options, git::Decoding decoding) {
  if (options.last_of({"e", "file", "snippet-file"}).empty()) {
    if (const auto operand = options.take_operand()) return {*operand};
    throw usage_error(options.command(), "no snippet was given");
  }
  const std::string encoding = options.value("encoding").value_or("");
  Words snippets = options.values("e");
  for (const std::string& name : options.values("file")) {
    const Words lines = git::snippets_from_lines(read_input(name), decoding, encoding);
    snippets.insert(snippets.end(), lines.begin(), lines.end());
  }
  for (const std::string& name : options.values("snippet-file")) {
    snippets.push_back(git::snippet_from_file(read_input(name), decoding, encoding));
  }
  if (snippets.empty()) throw Error(ErrorCode::bad_pattern, "the file given to -f holds no snippet");
  return snippets;
}

Pattern take_pattern(Options& options) {
  Pattern pattern{.ignore_case = options.has("ignore-case"),
                  .whole_words = options.has("word-regexp"),
                  .exact = options.has("exact")};
  const std::string_view syntax = options.last_of({"fixed-strings", "extended-regexp", "perl-regexp"});
  if (syntax.ends_with("regexp")) {
    options.forbid(syntax, {"ignore-space", "fuzzy"});
    pattern.syntax = Pattern::Syntax::regex;
  }
  options.forbid("ignore-space", {"fuzzy"});
  if (options.has("ignore-space")) pattern.syntax = Pattern::Syntax::ignore_space;
  if (const auto errors = options.number("fuzzy", 0, UINT32_MAX)) {
    pattern.syntax = Pattern::Syntax::fuzzy;
    pattern.errors = static_cast<std::uint32_t>(*errors);
  }
  pattern.snippets = take_snippets(options, pattern.exact ? git::Decoding::none : git::Decoding::any);
  return pattern;
}

}  // namespace stoa::cli
