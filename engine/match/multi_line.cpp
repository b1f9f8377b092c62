// Regular expressions whose matches may span lines. regex_reach.hpp says how far.
#include "engine/match/multi_line.hpp"

#include <algorithm>

#include "base/unicode.hpp"
#include "dialects/re2_syntax.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/regex_reach.hpp"

namespace stoa {
namespace {

/// A head with a text this long is taken to be rare, whatever follows it.
constexpr std::size_t rare_text_size = 10;

/// Returns the number of steps in the longest text that each match must hold.
std::size_t surest_text_size(const Prefilter& prefilter) {
  std::vector<std::size_t> sizes(prefilter.parts.size());
  std::ranges::transform(prefilter.parts, sizes.begin(), surest_text_size);
  if (sizes.empty()) return prefilter.steps.size();
  return prefilter.kind == Prefilter::Kind::all_of ? std::ranges::max(sizes) : std::ranges::min(sizes);
}

std::size_t end_of_line_at(std::string_view text, std::size_t at) {
  return std::min(text.find('\n', at), text.size() - 1) + 1;
}

bool keeps_carriage_returns(const Pattern& pattern, const RegexFacts& facts) {
  return pattern.exact || facts.names_carriage_return;
}

class MultiLineMatcher final : public Matcher {
 public:
  MultiLineMatcher(const Pattern& pattern, RegexFacts facts, RegexFinder finder)
      : form_{.plain_line_breaks = !keeps_carriage_returns(pattern, facts)},
        facts_(std::move(facts)),
        finder_(std::move(finder)) {}

  /// Bounds each match by its hops. Without this or limit_to_head(), whole texts are read.
  void limit_to(RegexReach reach) {
    reach_ = std::move(reach);
    kind_ = Reach::Kind::varying;
  }

  /// Looks up only the head, and finds where a match ends by trying the partial expression.
  void limit_to_head(RegexReach reach, Prefilter head, const std::string& partial_source) {
    reach_ = std::move(reach);
    kind_ = Reach::Kind::from_candidate;
    facts_.prefilter = std::move(head);
    partial_.emplace(partial_source, /*whole_words=*/false, Lines::many);
  }

  Prefilter prefilter() const override { return facts_.prefilter; }
  Reach reach() const override { return {.kind = kind_}; }
  std::vector<Pitfall> pitfalls() const override { return facts_.pitfalls; }
  void find(std::string_view lines, MatchList& matches) const override { find_with(finder_, lines, matches); }

  Extent extent(std::string_view lines, Offset begin, Offset end) const override {
    const std::optional<Offset> first = start_before(lines, begin);
    return {first, partial_ ? end_by_trial(lines, first.value_or(0), end) : end_after(lines, end)};
  }

 private:
  /// Returns the earliest start of a match that touches the line at `at`, or nothing if that lies before
  /// `lines`.
  std::optional<Offset> start_before(std::string_view lines, std::size_t at) const {
    for (std::uint32_t hops = reach_.hops; hops > 0;) {
      if (at == 0) return std::nullopt;
      const std::size_t start = lines.substr(0, at - 1).rfind('\n') + 1;
      if (reach_.stops_loops(lines.substr(start, at - start))) --hops;
      at = start;
    }
    return at;
  }

  /// Returns the latest end of a match that touches the line before `at`, or nothing if that lies after
  /// `lines`.
  std::optional<Offset> end_after(std::string_view lines, std::size_t at) const {
    for (std::uint32_t hops = reach_.hops; hops > 0;) {
      if (at == lines.size()) return std::nullopt;
      const std::size_t end = end_of_line_at(lines, at);
      if (reach_.stops_loops(lines.substr(at, end - at))) --hops;
      at = end;
    }
    return at;
  }

  /// Returns an end that is far enough to decide each match that starts before `own_end`, or nothing if
  /// `lines` are too few. Each try adds half as much again, so that the tries cost a constant times the last.
  std::optional<Offset> end_by_trial(std::string_view lines, Offset begin, Offset own_end) const {
    for (std::size_t end = own_end;; end = end_of_line_at(lines, end + (end - own_end) / 2)) {
      const std::string_view tried = lines.substr(begin, end - begin);
      MatchList matches(tried);
      find_with(*partial_, tried, matches);
      const auto is_undecided = [&](const Match& match) {
        return begin + match.offset < own_end && match.offset + match.length == tried.size();
      };
      if (std::ranges::none_of(std::move(matches).take(), is_undecided)) return end;
      if (end == lines.size()) return std::nullopt;
    }
  }

  void find_with(const RegexFinder& finder, std::string_view lines, MatchList& matches) const {
    for_each_unmarked_part(lines, facts_.names_mark, [&](std::string_view part, std::size_t start) {
      const NormalText normal(part, form_);
      scan(finder, normal.text(), [&](Bounds found) {
        Match match = normal.in_source(found.begin, found.end);
        match.offset += static_cast<Offset>(start);
        matches.add(match);
      });
    });
  }

  /// Reports the matches in a text. A line that no other match touches gives its first empty one, unless
  /// words are asked for.
  template <class Report>
  static void scan(const RegexFinder& finder, std::string_view text, const Report& report) {
    RegexScan matches(finder, text);
    const std::size_t last_start = text.size() - (text.ends_with('\n') ? 1 : 0);
    std::size_t untouched = 0;
    std::optional<Bounds> only_empty;
    while (const std::optional<Bounds> found = matches.next()) {
      if (found->begin > last_start) break;
      if (found->empty()) {
        if (finder.wants_words() || found->begin < untouched || !is_between_characters(text, found->begin))
          continue;
      }
      if (only_empty && found->begin >= untouched) report(*only_empty);
      only_empty = found->empty() ? found : std::nullopt;
      if (!found->empty()) report(*found);
      const std::size_t last = found->empty() ? found->end : found->end - 1;
      if (last >= untouched) untouched = std::min(text.find('\n', last), text.size()) + 1;
    }
    if (only_empty) report(*only_empty);
  }

  NormalForm form_;
  RegexFacts facts_;
  RegexFinder finder_;
  Reach::Kind kind_ = Reach::Kind::whole_text;
  RegexReach reach_;
  std::optional<RegexFinder> partial_;
};

}  // namespace

std::unique_ptr<Matcher> multi_line_matcher(const Pattern& pattern, RegexFacts facts,
                                            std::vector<RegexToken> tokens) {
  RegexReach reach = reach_of_regex(tokens);
  const bool minds_text_edges = facts.needs_single_lines;
  if (reach.hops == 0 && !minds_text_edges) return nullptr;
  if (facts.names_carriage_return && !pattern.exact) tokens = minding_carriage_returns(std::move(tokens));
  const std::size_t whole_size = surest_text_size(facts.prefilter);
  auto matcher = std::make_unique<MultiLineMatcher>(
      pattern, std::move(facts), RegexFinder(source_of(tokens), pattern.whole_words, Lines::many));
  if (minds_text_edges) return matcher;
  if (!reach.is_open) {
    matcher->limit_to(std::move(reach));
    return matcher;
  }
  Prefilter head = prefilter_of(read_re2(reach.head, /*ignore_case=*/false).tokens, Lines::many);
  const std::size_t head_size = surest_text_size(head);
  // The head alone serves only if it is about as rare as the whole. Otherwise its candidates would cost more
  // than reading the texts that have the whole.
  if (!pattern.whole_words && head_size > 0 && head_size >= std::min(whole_size, rare_text_size))
    matcher->limit_to_head(std::move(reach), std::move(head), source_of(partial(std::move(tokens))));
  return matcher;
}

std::unique_ptr<Matcher> whole_text_matcher(const Pattern& pattern, RegexFacts facts, RegexFinder finder) {
  return std::make_unique<MultiLineMatcher>(pattern, std::move(facts), std::move(finder));
}

}  // namespace stoa
