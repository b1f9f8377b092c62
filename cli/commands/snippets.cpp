#include "cli/commands/snippets.hpp"

#include <algorithm>
#include <cassert>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "cli/options/input.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::cli {
namespace {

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

}  // namespace

git::EncodingName encoding_for_input(const std::optional<std::string>& named) {
  return [named] {
    return named ? *named : git::Repository::discover().config().text("stoa.encoding").value_or("");
  };
}

void warn_of_pitfalls(const SnippetOptions& options, const Matcher& matcher) {
  for (const Pitfall pitfall : matcher.pitfalls()) tell("warning: " + std::string(advice_on(pitfall)));
  if (options.follows_not) {
    tell(
        "warning: --not excludes revisions here, and the snippet after it is searched for like any other; to "
        "leave out lines, pipe the rows through `grep -v`");
  }
}

Words read_snippets(const SnippetOptions& options, git::Decoding decoding) {
  assert(!options.texts.empty() || !options.line_files.empty() || !options.whole_files.empty());
  const git::EncodingName encoding = encoding_for_input(options.encoding);
  Words snippets = options.texts;
  for (const std::string& name : options.line_files) {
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
  for (const std::string& name : options.whole_files) {
    snippets.push_back(git::snippet_from_file(read_input(name), decoding, encoding));
  }
  if (snippets.empty()) throw Error(ErrorCode::bad_pattern, "the file given to -f holds no snippet");
  return snippets;
}

}  // namespace stoa::cli
