#include "cli/commands/snippets.hpp"

#include <algorithm>
#include <cassert>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "cli/options/input.hpp"
#include "cli/output/output.hpp"
#include "dialects/perl_syntax.hpp"
#include "dialects/re2_syntax.hpp"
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
      return "(?s) has no effect here, as an expression matches within one line; add -U";
    case Pitfall::ascii_word_edge:
      break;
  }
  return R"(\b knows only the letters of ASCII; for whole words in any script, use -w)";
}

bool is_blank(const std::string& line) { return std::ranges::all_of(utf8::decode_all(line), is_space); }

bool has_carriage_return(const std::string& line) { return line.find('\r') != std::string::npos; }

bool has_trailing_space(const std::string& line) {
  return !is_blank(line) && !line.ends_with('\r') && is_space(utf8::decode_before(line, line.size()).code);
}

void warn_of_lone_carriage_return(const std::string& name) {
  tell("warning: a CR alone does not end a line of '" + name + "'; save the file with LF or CRLF");
}

/// Warns of what an editor does not show in the lines of the file `name`, and yet changes what they match.
void warn_of_invisible_characters(const std::string& name, const Words& lines, Pattern::Syntax syntax) {
  if (std::ranges::any_of(lines, is_blank)) {
    tell("warning: a line of '" + name +
         "' holds only white space, and matches wherever that stands; delete the line, or empty it");
  }
  if (syntax != Pattern::Syntax::ignore_space && std::ranges::any_of(lines, has_trailing_space)) {
    tell("warning: a line of '" + name +
         "' ends in white space, which is part of its snippet; delete that unless it must match too");
  }
  if (std::ranges::any_of(lines, has_carriage_return)) warn_of_lone_carriage_return(name);
}

/// Does the same for a file that is one snippet. White space within that is as a rule part of pasted code.
void warn_of_invisible_ends(const std::string& name, const std::string& snippet) {
  if (has_carriage_return(snippet) && snippet.find('\n') == std::string::npos) {
    warn_of_lone_carriage_return(name);
  } else if (!is_blank(snippet) && is_space(utf8::decode_before(snippet, snippet.size()).code)) {
    tell("warning: '" + name +
         "' ends in blank lines or white space, which are part of the snippet; delete them unless they must "
         "match too");
  }
}

Words snippets_from(const SnippetOptions::Source& source, git::Decoding decoding,
                    const git::EncodingName& encoding, Pattern::Syntax syntax) {
  const std::string& name = source.text;
  if (source.key == Key::snippet) return {source.text};
  if (source.key == Key::snippet_file) {
    std::string snippet = git::snippet_from_file(read_input(name), decoding, encoding);
    // Standard input has what a user selected in an editor, and not what an editor added on saving.
    if (name != "-" && decoding != git::Decoding::none && syntax != Pattern::Syntax::ignore_space)
      warn_of_invisible_ends(name, snippet);
    return {std::move(snippet)};
  }
  Words lines = git::snippets_from_lines(read_input(name), decoding, encoding);
  warn_of_invisible_characters(name, lines, syntax);
  return lines;
}

}  // namespace

git::EncodingName encoding_for_input(const std::optional<std::string>& named) {
  return [named] {
    if (named) return *named;
    return git::Config::read(std::filesystem::current_path()).text("stoa.encoding").value_or("");
  };
}

void warn_of_pitfalls(const SnippetOptions& options, const Matcher& matcher) {
  for (const Pitfall pitfall : matcher.pitfalls()) tell("warning: " + std::string(advice_on(pitfall)));
  if (options.follows_not) {
    tell(
        "warning: --not excludes revisions here, and the snippet after it is searched for like any other; to "
        "leave out lines, use --and --not");
  }
}

void read_snippets(const SnippetOptions& options, git::Decoding decoding, Pattern& pattern) {
  assert(!options.sources.empty());
  const git::EncodingName encoding = encoding_for_input(options.encoding);
  const bool has_joins = std::ranges::any_of(options.sources, &SnippetOptions::Source::joins);
  bool lacks_a_term = false;
  for (const SnippetOptions::Source& source : options.sources) {
    const Words snippets = snippets_from(source, decoding, encoding, pattern.syntax);
    pattern.snippets.insert(pattern.snippets.end(), snippets.begin(), snippets.end());
    if (has_joins) pattern.terms.push_back({snippets.size(), source.joins, source.denied});
    lacks_a_term |= has_joins && snippets.empty();
  }
  if (pattern.snippets.empty() || lacks_a_term)
    throw Error(ErrorCode::bad_pattern, "the file given to -f holds no snippet");
}

bool has_capital(const Pattern& pattern) {
  return std::ranges::any_of(pattern.snippets, [&](const std::string& snippet) {
    if (pattern.syntax != Pattern::Syntax::regex)
      return std::ranges::any_of(utf8::decode_all(snippet), is_capital);
    return (pattern.perl ? read_perl : read_re2)(snippet, /*ignore_case=*/false).has_capital;
  });
}

}  // namespace stoa::cli
