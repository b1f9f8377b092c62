#include <algorithm>
#include <cassert>

#include <stoa/matcher.hpp>

#include "base/sorting.hpp"

namespace stoa {

bool MatchList::add_within_quota(const Match& match) {
  assert(std::size_t{match.offset} + match.length <= lines_.size());
  const bool is_other_line = match.offset < line_begin_ || match.offset > line_end_;
  Offset begin = line_begin_;
  Offset end = line_end_;
  // The line breaks are remembered, since a matcher may go back to an earlier line.
  if (is_other_line) {
    while (searched_ <= match.offset) {
      line_breaks_.push_back(static_cast<Offset>(std::min(lines_.find('\n', searched_), lines_.size())));
      searched_ = line_breaks_.back() + 1;
    }
    const auto next_break = std::ranges::lower_bound(line_breaks_, match.offset);
    begin = next_break == line_breaks_.begin() ? 0 : *std::prev(next_break) + 1;
    end = *next_break;
  }
  // The few that run into the next line are all kept, as that line's verdict needs them.
  if (match.offset + match.length > end + 1) {
    matches_.push_back(match);
    return true;
  }
  if (is_other_line) {
    line_begin_ = begin;
    line_end_ = end;
    kept_in_line_ = 0;
  }
  // Matches come only roughly in order, so one that starts before a kept match is kept even beyond the quota.
  const bool is_furthest = kept_in_line_ == 0 || match > matches_[furthest_];
  if (is_furthest && kept_in_line_ >= quota_.per_line) {
    if (quota_.counts_rest) matches_[furthest_].count += match.count;
    return quota_.counts_rest;
  }
  if (is_furthest) furthest_ = matches_.size();
  matches_.push_back(match);
  ++kept_in_line_;
  return kept_in_line_ < quota_.per_line || quota_.counts_rest;
}

std::vector<Match> MatchList::take() && {
  if (!std::ranges::is_sorted(matches_)) std::ranges::sort(matches_);
  erase_repeats(matches_, [](const Match& match) { return std::pair(match.offset, match.length); });
  return std::move(matches_);
}

std::vector<Match> contenders_in(std::string_view lines, const Matcher& matcher, Quota quota) {
  MatchList matches(lines, matcher.chooses() && !quota.any_will_do ? Quota() : quota);
  if (!lines.empty()) matcher.find(lines, matches);
  return std::move(matches).take();
}

std::vector<Match> matches_in(std::string_view text, const Matcher& matcher, Quota quota) {
  std::vector<Match> matches = contenders_in(text, matcher, quota);
  if (!matcher.chooses() || quota.any_will_do) return matches;
  matcher.choose(matches);
  return within_quota(text, std::move(matches), quota);
}

std::vector<Match> within_quota(std::string_view text, std::vector<Match> matches, Quota quota) {
  assert(std::ranges::is_sorted(matches, {}, &Match::offset));
  if (quota.is_unlimited()) return matches;
  MatchList kept(text, quota);
  for (const Match& match : matches) kept.add(match);
  return std::move(kept).take();
}

}  // namespace stoa
