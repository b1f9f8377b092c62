// Regular expressions, each match within one line. A call to RE2 costs as much as scanning a short line, so
// all lines are searched at once: RE2 is told that nothing matches LF and that ^ and $ hold at every line,
// and the CR of each CRLF is dropped from the text. Only the few expressions that would notice go line by
// line.
#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "dialects/perl_syntax.hpp"
#include "dialects/perl_to_re2.hpp"
#include "dialects/re2_syntax.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/multi_line.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/prefilters.hpp"
#include "engine/match/regex_facts.hpp"
#include "engine/match/regex_finder.hpp"

namespace stoa {
namespace {

class RegexMatcher final : public Matcher {
 public:
  RegexMatcher(RegexFacts facts, RegexFinder finder) : facts_(std::move(facts)), finder_(std::move(finder)) {}

  Prefilter prefilter() const override { return facts_.prefilter; }
  Reach reach() const override { return {}; }
  std::vector<Pitfall> pitfalls() const override { return facts_.pitfalls; }

  void find(std::string_view lines, MatchList& matches) const override {
    for_each_unmarked_part(lines, facts_.names_mark, [&](std::string_view part, std::size_t start) {
      find_unmarked(part, static_cast<Offset>(start), matches);
    });
  }

 private:
  void find_unmarked(std::string_view lines, Offset start, MatchList& matches) const {
    if (facts_.needs_single_lines || facts_.names_carriage_return || finder_.must_mind_scripts(lines))
      return find_line_by_line(lines, start, matches);
    const NormalText normal(lines, {.plain_line_breaks = true});
    std::string_view text = normal.text();
    if (text.ends_with('\n')) text.remove_suffix(1);
    scan(text, [&](Bounds found) {
      Match match = normal.in_source(found.begin, found.end);
      match.offset += start;
      return matches.add(match);
    });
  }

  void find_line_by_line(std::string_view lines, Offset start, MatchList& matches) const {
    for (std::size_t begin = 0; begin < lines.size();) {
      const std::size_t end = std::min(lines.find('\n', begin), lines.size());
      std::string_view line = lines.substr(begin, end - begin);
      if (end < lines.size() && line.ends_with('\r') && !matches_with_its_cr(line)) line.remove_suffix(1);
      scan(line, [&](Bounds found) {
        return matches.add(
            {static_cast<Offset>(start + begin + found.begin), static_cast<Offset>(found.end - found.begin)});
      });
      begin = end + 1;
    }
  }

  /// Returns whether a line should keep its CR. An expression that names CR gets a first try with it, so that
  /// `\r$` finds such lines.
  bool matches_with_its_cr(std::string_view line_and_cr) const {
    bool found = false;
    if (!facts_.names_carriage_return) return found;
    scan(line_and_cr, [&](Bounds first) {
      found = !first.empty();
      return false;
    });
    return found;
  }

  /// Reports the matches in lines that are parted, not ended, by LF. `report` says whether to go on in the
  /// same line. A line with only empty matches gives the first of them, unless words are asked for.
  template <class Report>
  void scan(std::string_view text, const Report& report) const {
    RegexScan matches(finder_, text);
    std::size_t next_line = 0;
    std::optional<Bounds> only_empty;
    while (const std::optional<Bounds> found = matches.next()) {
      if (found->empty()) {
        if (finder_.wants_words() || found->begin < next_line || !is_between_characters(text, found->begin))
          continue;
      }
      if (found->begin >= next_line) {
        // An empty match is held back until it is clear that its line has no other.
        if (only_empty) report(*only_empty);
        next_line = std::min(text.find('\n', found->end), text.size()) + 1;
      }
      only_empty = found->empty() ? found : std::nullopt;
      if (!found->empty() && !report(*found)) matches.skip_to(next_line);
    }
    if (only_empty) report(*only_empty);
  }

  RegexFacts facts_;
  RegexFinder finder_;
};

Lines lines_allowed_by(const Pattern& pattern) { return pattern.multi_line ? Lines::many : Lines::one; }

/// Throws Error (bad_pattern or limit) unless RE2 takes the expression.
void check_expression(const std::string& expression) {
  try {
    const Expression checked(expression);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_pattern || PerlExpression::fault_in(expression)) throw;
    throw Error(error.code(), std::string(error.what()) + "; -P takes what only PCRE2 has");
  }
}

/// Returns the matcher for `sources`, which are in RE2's syntax and stand in for the pattern's snippets.
std::unique_ptr<Matcher> re2_matcher(const Pattern& pattern, const std::vector<std::string>& sources) {
  std::vector<ParsedRegex> expressions;
  std::string joined = pattern.ignore_case ? "(?i)" : "";
  for (const std::string& source : sources) {
    check_expression(source);
    if (!expressions.empty()) joined += '|';
    expressions.push_back(read_re2(source, pattern.ignore_case));
    // A lone expression stays out of a group, so that its head can be told from the rest.
    const std::string closed = source_of(expressions.back().tokens);
    joined += sources.size() == 1 ? closed : "(?:" + closed + ')';
  }
  RegexFacts facts = facts_of(expressions, lines_allowed_by(pattern));
  if (pattern.multi_line) {
    std::vector<RegexToken> tokens = read_re2(joined, /*ignore_case=*/false).tokens;
    if (std::unique_ptr<Matcher> matcher = multi_line_matcher(pattern, facts, std::move(tokens)))
      return matcher;
  }
  return std::make_unique<RegexMatcher>(std::move(facts),
                                        RegexFinder(joined, pattern.whole_words, Lines::one));
}

/// Returns the matcher for a pattern in PCRE2's syntax. RE2 serves it if it can serve each expression.
std::unique_ptr<Matcher> perl_matcher(const Pattern& pattern) {
  std::vector<ParsedRegex> expressions;
  std::vector<bool> is_refused;
  std::optional<std::string> fault;
  bool names_carriage_return = false;
  for (const std::string& snippet : pattern.snippets) {
    std::optional<std::string> own_fault = PerlExpression::fault_in(snippet);
    is_refused.push_back(own_fault.has_value());
    expressions.push_back(own_fault ? read_re2(snippet, pattern.ignore_case)
                                    : read_perl(snippet, pattern.ignore_case));
    names_carriage_return |=
        std::ranges::any_of(expressions.back().tokens, &RegexToken::names_carriage_return);
    if (!fault) fault = std::move(own_fault);
  }

  Subject subject = pattern.multi_line ? Subject::text : Subject::line;
  if (pattern.multi_line && names_carriage_return && !pattern.exact) subject = Subject::crlf_text;
  std::vector<std::string> in_re2;
  for (std::size_t at = 0; at < expressions.size(); ++at) {
    // What has no meaning to PCRE2, such as `[\w-.]` or a very long expression, keeps the one that RE2 gives
    // it.
    std::optional<std::string> source =
        is_refused[at] ? pattern.snippets[at] : perl_to_re2(expressions[at].tokens, subject);
    if (!source || !Expression::is_valid(*source)) break;
    in_re2.push_back(std::move(*source));
  }
  if (in_re2.size() == expressions.size()) return re2_matcher(pattern, in_re2);
  if (fault) throw Error(ErrorCode::bad_pattern, "bad regular expression: " + *fault);

  RegexFacts facts = facts_of(expressions, lines_allowed_by(pattern));
  facts.needs_single_lines = true;  // PCRE2 cannot be told that nothing matches LF.
  if (PerlExpression::knows_open_counts()) std::erase(facts.pitfalls, Pitfall::open_count);
  const PerlOptions options{
      .ignore_case = pattern.ignore_case,
      .whole_words = pattern.whole_words,
      .accepts_crlf = pattern.multi_line && facts.names_carriage_return && !pattern.exact};
  std::vector<PerlExpression> programs;
  programs.reserve(expressions.size());
  for (const ParsedRegex& expression : expressions) programs.emplace_back(expression.tokens, options);
  RegexFinder finder(std::move(programs), pattern.whole_words);
  if (pattern.multi_line) return whole_text_matcher(pattern, std::move(facts), std::move(finder));
  return std::make_unique<RegexMatcher>(std::move(facts), std::move(finder));
}

}  // namespace

std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern) {
  return pattern.perl ? perl_matcher(pattern) : re2_matcher(pattern, pattern.snippets);
}

}  // namespace stoa
