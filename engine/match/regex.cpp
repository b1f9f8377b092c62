// Regular expressions, each match within one line. A call to RE2 costs as much as scanning a short line, so
// all lines are searched at once: RE2 is told that nothing matches LF and that ^ and $ hold at every line,
// and the CR of each CRLF is dropped from the text. Only the few expressions that would notice go line by
// line.
#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/multi_line.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/prefilters.hpp"
#include "engine/match/regex_finder.hpp"
#include "engine/match/regex_reader.hpp"

namespace stoa {
namespace {

/// One that ends inside \Q needs a \E, or it would quote what follows.
std::string closed(const std::string& expression) {
  const bool ends_quoting =
      expression.find("\\Q") != std::string::npos && !Expression::is_valid('(' + expression + ')');
  return ends_quoting ? expression + "\\E" : expression;
}

bool names_mark(const std::string& expression) {
  const auto has = [&](const char* part) { return expression.find(part) != std::string::npos; };
  return has("\xEF\xBB\xBF") || has("FEFF}") || has("feff}");
}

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

  /// An expression that names CR gets a first try with the CR, so that `\r$` finds such lines.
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
    const bool minds_scripts = finder_.must_mind_scripts(text);
    std::size_t next_line = 0;
    std::optional<Bounds> only_empty;
    for (std::size_t from = 0; from <= text.size();) {
      const std::optional<Bounds> found = finder_.find(text, from, minds_scripts);
      if (!found) break;
      from = found->end;
      if (found->empty()) {
        from += from < text.size() ? utf8::decode(text, from).size : 1;
        if (finder_.wants_words() || found->begin < next_line || !is_between_characters(text, found->begin))
          continue;
      }
      if (found->begin >= next_line) {
        if (only_empty) report(*only_empty);
        next_line = std::min(text.find('\n', found->end), text.size()) + 1;
      }
      only_empty = found->empty() ? found : std::nullopt;
      if (!found->empty() && !report(*found)) from = next_line;
    }
    if (only_empty) report(*only_empty);
  }

  RegexFacts facts_;
  RegexFinder finder_;
};

/// Throws Error (bad_pattern or limit) unless RE2 takes it.
void check_expression(const std::string& expression) {
  try {
    const Expression checked(expression);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_pattern || !PerlExpression::is_valid(expression)) throw;
    throw Error(error.code(), std::string(error.what()) + "; -P takes what only PCRE2 has");
  }
}

/// Of the expressions as one, but for the tokens.
RegexFacts facts_of(const Pattern& pattern, bool needs_perl) {
  std::vector<Prefilter> prefilters;
  RegexFacts all{.needs_single_lines = needs_perl};
  for (const std::string& expression : pattern.snippets) {
    if (!needs_perl) check_expression(expression);
    RegexFacts facts = read_regex(needs_perl ? outline_of_perl(expression) : expression, pattern.ignore_case,
                                  pattern.multi_line ? Lines::many : Lines::one);
    if (is_impossible(facts.prefilter)) {
      throw Error(ErrorCode::bad_pattern,
                  "a regular expression matches within one line, and this one needs a line break; add -U");
    }
    prefilters.push_back(std::move(facts.prefilter));
    all.pitfalls.insert(all.pitfalls.end(), facts.pitfalls.begin(), facts.pitfalls.end());
    all.needs_single_lines |= facts.needs_single_lines;
    all.names_carriage_return |=
        facts.names_carriage_return || (needs_perl && expression.find("\\r") != std::string::npos);
    all.names_mark |= names_mark(expression);
  }
  sort_distinct(all.pitfalls);
  all.prefilter = any_of(std::move(prefilters));
  return all;
}

std::unique_ptr<Matcher> perl_matcher(const Pattern& pattern) {
  RegexFinder finder(PerlExpression(pattern.snippets, pattern.ignore_case, pattern.whole_words),
                     pattern.whole_words);
  RegexFacts facts = facts_of(pattern, true);
  if (pattern.multi_line) return whole_text_matcher(pattern, std::move(facts), std::move(finder));
  return std::make_unique<RegexMatcher>(std::move(facts), std::move(finder));
}

}  // namespace

std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern) {
  if (pattern.perl && !std::ranges::all_of(pattern.snippets, Expression::is_valid))
    return perl_matcher(pattern);
  RegexFacts facts = facts_of(pattern, false);
  // A lone expression stays out of a group, so that its head can be told from the rest.
  const bool is_alone = pattern.snippets.size() == 1;
  std::string source = pattern.ignore_case ? "(?i)" : "";
  for (const std::string& expression : pattern.snippets) {
    if (&expression != pattern.snippets.data()) source += '|';
    source += is_alone ? closed(expression) : "(?:" + closed(expression) + ')';
  }
  if (pattern.multi_line) {
    facts.tokens = read_regex(source, false, Lines::many).tokens;
    if (std::unique_ptr<Matcher> matcher = multi_line_matcher(pattern, facts)) return matcher;
  }
  return std::make_unique<RegexMatcher>(std::move(facts),
                                        RegexFinder(source, pattern.whole_words, Lines::one));
}

}  // namespace stoa
