// Regular expressions, each match within one line. A call to RE2 costs as much as scanning a short line, so
// all lines are searched at once: RE2 is told that nothing matches LF and that ^ and $ hold at every line,
// and the CR of each CRLF is dropped from the text. Only the few expressions that would notice go line by
// line.
#include <algorithm>
#include <cstring>
#include <optional>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/expression.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/prefilters.hpp"
#include "engine/match/regex_reader.hpp"

namespace stoa {
namespace {

/// The expression as a group. One that ends inside \Q needs a \E, or it would quote the parenthesis.
std::string as_group(const std::string& expression, bool ignore_case) {
  const std::string open = (ignore_case ? "(?i:" : "(?:") + expression;
  const bool ends_quoting = expression.find("\\Q") != std::string::npos && !Expression::is_valid(open + ")");
  return open + (ends_quoting ? "\\E)" : ")");
}

bool names_mark(const std::string& expression) {
  const auto has = [&](const char* part) { return expression.find(part) != std::string::npos; };
  return has("\xEF\xBB\xBF") || has("FEFF}") || has("feff}");
}

class RegexMatcher final : public Matcher {
 public:
  RegexMatcher(const std::string& expression, RegexFacts facts, bool whole_words)
      : facts_(std::move(facts)), names_mark_(names_mark(expression)) {
    if (whole_words) {
      words_.emplace(expression);
    } else {
      plain_.emplace("(?m)" + expression);
    }
  }

  Prefilter prefilter() const override { return facts_.prefilter; }
  Reach reach() const override { return {}; }
  std::vector<Pitfall> pitfalls() const override { return facts_.pitfalls; }

  // A byte-order mark comes before the start of its line. Any line may have one, as files get joined.
  void find(std::string_view lines, MatchList& matches) const override {
    constexpr std::string_view break_and_mark = "\n\xEF\xBB\xBF";
    for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end) {
      if (!names_mark_ && lines.substr(begin).starts_with(break_and_mark.substr(1))) begin += 3;
      const void* next =
          ::memmem(lines.data() + begin, lines.size() - begin, break_and_mark.data(), break_and_mark.size());
      end = next == nullptr ? lines.size()
                            : static_cast<std::size_t>(static_cast<const char*>(next) - lines.data()) + 1;
      find_unmarked(lines.substr(begin, end - begin), static_cast<Offset>(begin), matches);
    }
  }

 private:
  void find_unmarked(std::string_view lines, Offset start, MatchList& matches) const {
    if (lines.empty()) return;
    if (facts_.needs_single_lines || facts_.names_carriage_return ||
        (words_ && WordFinder::has_unspaced_script(lines)))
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
    const bool has_scripts = words_ && WordFinder::has_unspaced_script(text);
    std::size_t next_line = 0;
    std::optional<Bounds> only_empty;
    for (std::size_t from = 0; from <= text.size();) {
      const std::optional<Bounds> found = plain_        ? plain_->find(text, from)
                                          : has_scripts ? words_->find_among_scripts(text, from)
                                                        : words_->find(text, from);
      if (!found) break;
      from = found->end;
      if (found->empty()) {
        from += from < text.size() ? utf8::decode(text, from).size : 1;
        if (words_ || found->begin < next_line || !is_between_characters(text, found->begin)) continue;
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
  bool names_mark_;
  std::optional<Expression> plain_;  // One of these two is set.
  std::optional<WordFinder> words_;
};

}  // namespace

std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern) {
  std::string alternatives;
  std::vector<Prefilter> prefilters;
  RegexFacts all;
  for (const std::string& expression : pattern.snippets) {
    const Expression checked(expression);
    RegexFacts facts = read_regex(expression, pattern.ignore_case);
    if (is_impossible(facts.prefilter)) {
      throw Error(ErrorCode::bad_pattern,
                  "a regular expression matches within one line, and this one needs a line break; "
                  "a literal snippet can span lines, with or without regard to white space");
    }
    prefilters.push_back(std::move(facts.prefilter));
    all.pitfalls.insert(all.pitfalls.end(), facts.pitfalls.begin(), facts.pitfalls.end());
    all.needs_single_lines |= facts.needs_single_lines;
    all.names_carriage_return |= facts.names_carriage_return;
    alternatives += (alternatives.empty() ? "" : "|") + as_group(expression, pattern.ignore_case);
  }
  sort_distinct(all.pitfalls);
  all.prefilter = any_of(std::move(prefilters));
  return std::make_unique<RegexMatcher>(alternatives, std::move(all), pattern.whole_words);
}

}  // namespace stoa
