// Terms that ask about one line together. The trees are asked for the rarest that the line must have.
#include <algorithm>
#include <iterator>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "engine/match/matchers.hpp"

namespace stoa {
namespace {

/// The matchers of terms that are joined.
struct Conjunction {
  std::vector<std::unique_ptr<Matcher>> required;  ///< There must be at least one.
  std::vector<std::unique_ptr<Matcher>> denied;

  /// Returns the matches of the required terms on a line, or none unless the line meets all terms.
  std::vector<Match> matches_on(std::string_view line) const {
    const auto occurs = [&](const auto& term) {
      return !matches_in(line, *term, Quota::one_match()).empty();
    };
    if (!std::ranges::all_of(required, occurs) || std::ranges::any_of(denied, occurs)) return {};
    std::vector<Match> matches;
    for (const auto& term : required) std::ranges::copy(matches_in(line, *term), std::back_inserter(matches));
    return matches;
  }
};

class TermsMatcher final : public Matcher {
 public:
  explicit TermsMatcher(std::vector<Conjunction> alternatives) : alternatives_(std::move(alternatives)) {}

  Prefilter prefilter() const override {
    std::vector<Prefilter> any;
    for (const Conjunction& alternative : alternatives_) {
      std::vector<Prefilter> all;
      all.reserve(alternative.required.size());
      for (const auto& term : alternative.required) all.push_back(term->prefilter());
      any.push_back(all_of(std::move(all)));
    }
    return any_of(std::move(any));
  }

  Reach reach() const override { return {}; }

  void find(std::string_view lines, MatchList& matches) const override {
    for (const Offset begin : likely_lines(lines)) {
      const std::size_t end = std::min(lines.find('\n', begin), lines.size() - 1) + 1;
      std::vector<Match> found;
      for (const Conjunction& alternative : alternatives_)
        std::ranges::copy(alternative.matches_on(lines.substr(begin, end - begin)),
                          std::back_inserter(found));
      std::ranges::sort(found);
      erase_repeats(found, [](const Match& match) { return std::pair(match.offset, match.length); });
      for (const Match& match : found) {
        if (!matches.add({begin + match.offset, match.length, match.errors})) break;
      }
    }
  }

  std::vector<Pitfall> pitfalls() const override {
    std::vector<Pitfall> all;
    for (const Conjunction& alternative : alternatives_) {
      for (const auto* terms : {&alternative.required, &alternative.denied}) {
        for (const auto& term : *terms) std::ranges::copy(term->pitfalls(), std::back_inserter(all));
      }
    }
    sort_distinct(all);
    return all;
  }

 private:
  /// Returns the starts of the lines on which the first term of some alternative may match, sorted.
  std::vector<Offset> likely_lines(std::string_view lines) const {
    std::vector<Offset> starts;
    for (const Conjunction& alternative : alternatives_) {
      const Matcher& first = *alternative.required.front();
      if (first.reach().one_line()) {
        for (const Match& match : contenders_in(lines, first, Quota::one_match()))
          starts.push_back(static_cast<Offset>(lines.substr(0, match.offset).rfind('\n') + 1));
        continue;
      }
      // A match that runs over several lines could hide one within a line, so all lines are tried.
      for (std::size_t at = 0; at < lines.size(); at = std::min(lines.find('\n', at), lines.size()) + 1)
        starts.push_back(static_cast<Offset>(at));
    }
    sort_distinct(starts);
    return starts;
  }

  std::vector<Conjunction> alternatives_;
};

/// Calls `take` with each term and a plain pattern of its snippets.
template <class Take>
void for_each_term(const Pattern& pattern, Take take) {
  Pattern plain = pattern;
  plain.terms.clear();
  std::size_t total = 0;
  for (const Pattern::Term& term : pattern.terms) total += term.snippets;
  if (pattern.terms.empty()) return take(Pattern::Term{pattern.snippets.size()}, plain);
  if (total != pattern.snippets.size())
    throw Error(ErrorCode::usage, "the terms of a pattern must take all of its snippets");
  auto next = pattern.snippets.begin();
  for (const Pattern::Term& term : pattern.terms) {
    plain.snippets.assign(next, next + static_cast<std::ptrdiff_t>(term.snippets));
    next += static_cast<std::ptrdiff_t>(term.snippets);
    take(term, plain);
  }
}

/// Compiles a term. Throws Error (bad_pattern) if it is meant to match over several lines.
std::unique_ptr<Matcher> one_line_matcher(const Pattern& term) {
  std::unique_ptr<Matcher> matcher = compile(term);
  const auto has_line_break = [](const std::string& snippet) {
    // A line break at the very end still belongs to the one line.
    return snippet.find('\n') < snippet.size() - 1;
  };
  if (matcher->reach().kind != Reach::Kind::fixed ||
      (term.syntax == Pattern::Syntax::literal && std::ranges::any_of(term.snippets, has_line_break))) {
    throw Error(ErrorCode::bad_pattern,
                "--and asks about one line, and a snippet spans several; --all-match asks about a file");
  }
  return matcher;
}

}  // namespace

std::unique_ptr<Matcher> terms_matcher(const Pattern& pattern) {
  std::vector<Conjunction> alternatives;
  for_each_term(pattern, [&](const Pattern::Term& term, const Pattern& plain) {
    if (!term.joins || alternatives.empty()) alternatives.emplace_back();
    Conjunction& conjunction = alternatives.back();
    auto& matchers = term.denied ? conjunction.denied : conjunction.required;
    matchers.push_back(one_line_matcher(plain));
  });
  if (std::ranges::any_of(alternatives, [](const Conjunction& one) { return one.required.empty(); })) {
    throw Error(ErrorCode::bad_pattern,
                "a snippet after --not must be joined to one that the line has, as in -e A --and --not -e B");
  }
  return std::make_unique<TermsMatcher>(std::move(alternatives));
}

std::vector<Pattern> alternatives_of(const Pattern& pattern) {
  std::vector<Pattern> runs;
  for_each_term(pattern, [&](const Pattern::Term& term, const Pattern& plain) {
    if (!term.joins || runs.empty()) {
      runs.push_back(plain);
    } else {
      std::ranges::copy(plain.snippets, std::back_inserter(runs.back().snippets));
    }
    runs.back().terms.push_back(term);
  });
  std::vector<Pattern> alternatives;
  for (Pattern& run : runs) {
    if (run.terms.size() > 1 || run.terms.front().denied) {
      alternatives.push_back(std::move(run));
      continue;
    }
    run.terms.clear();
    for (std::string& snippet : std::exchange(run.snippets, {})) {
      alternatives.push_back(run);
      alternatives.back().snippets = {std::move(snippet)};
    }
  }
  return alternatives;
}

}  // namespace stoa
