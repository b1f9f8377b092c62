#include "cli/options/snippets.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::cli {
namespace {

/// Far above any text that can be searched for. It stops an endless input from filling memory.
constexpr std::size_t largest_input = std::size_t{64} << 20;

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};

std::string_view advice_on(Pitfall pitfall) {
  switch (pitfall) {
    case Pitfall::word_edge:
      return R"(\< and \> match the characters < and > here; for the edge of a word, use \b or -w)";
    case Pitfall::text_edge:
      return R"(\` and \' match those characters here; for the ends of a line, use ^ and $)";
    case Pitfall::open_count:
      return "{,N} matches those characters here; for at most N times, use {0,N}";
    case Pitfall::dot_matches_all:
      return "(?s) has no effect here, as an expression matches within one line; a literal snippet or "
             "--ignore-space can span lines";
    case Pitfall::ascii_word_edge:
      break;
  }
  return R"(\b knows only the letters of ASCII; for whole words in any script, use -w)";
}

bool is_blank(const std::string& line) { return std::ranges::all_of(utf8::decode_all(line), is_space); }

bool has_carriage_return(const std::string& line) { return line.find('\r') != std::string::npos; }

/// In git grep, --not denies the snippet after it.
bool denies_a_snippet(const Options& options) {
  const auto denies = [](const Options::Item& one, const Options::Item& next) {
    return one.key == "not" && (next.key == "e" || next.key == "file" || next.key == "snippet-file");
  };
  return std::ranges::adjacent_find(options.items(), denies) != options.items().end();
}

}  // namespace

git::EncodingName encoding_for_input(const Options& options) {
  return [named = options.value("encoding")] {
    return named ? *named : git::Repository::discover().config().text("stoa.encoding").value_or("");
  };
}

void warn_of_pitfalls(const Options& options, const Matcher& matcher) {
  for (const Pitfall pitfall : matcher.pitfalls()) tell("warning: " + std::string(advice_on(pitfall)));
  if (denies_a_snippet(options)) {
    tell(
        "warning: --not excludes revisions here, and the snippet after it is searched for like any other; to "
        "leave out lines, pipe the rows through `grep -v`");
  }
}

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
  const git::EncodingName encoding = encoding_for_input(options);
  Words snippets = options.values("e");
  for (const std::string& name : options.values("file")) {
    const Words lines = git::snippets_from_lines(read_input(name), decoding, encoding);
    if (std::ranges::any_of(lines, is_blank)) {
      tell("warning: a line of '" + name +
           "' holds only white space, and matches wherever that stands; delete the line, or empty it");
    }
    if (std::ranges::any_of(lines, has_carriage_return)) {
      tell("warning: a CR alone does not end a line of '" + name + "'; save the file with LF or CRLF");
    }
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
