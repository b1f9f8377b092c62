#include "gitbridge/history/intervals.hpp"

#include <map>

namespace stoa::git {

Interval interval_around(const Intervals& intervals, std::uint32_t number) {
  const auto found = std::ranges::upper_bound(intervals, number, {}, &Interval::end);
  return found != intervals.end() && found->contains(number) ? *found : Interval();
}

Intervals union_of(std::vector<Interval> intervals) {
  std::ranges::sort(intervals, {}, &Interval::begin);
  Intervals joined;
  for (const Interval interval : intervals) {
    if (interval.size() == 0) continue;
    if (joined.empty() || joined.back().end < interval.begin) joined.push_back(interval);
    joined.back().end = std::max(joined.back().end, interval.end);
  }
  return joined;
}

Intervals intersection_of(const Intervals& one, const Intervals& other) {
  Intervals common;
  for (auto left = one.begin(), right = other.begin(); left != one.end() && right != other.end();) {
    const Interval both{std::max(left->begin, right->begin), std::min(left->end, right->end)};
    if (both.begin < both.end) common.push_back(both);
    // The interval that ends first can meet no later one of the other set.
    if (left->end < right->end) {
      ++left;
    } else {
      ++right;
    }
  }
  return common;
}

std::uint64_t Sums::at(std::uint32_t preorder) const {
  const auto found =
      std::ranges::upper_bound(pieces_, preorder, {}, [](const Piece& piece) { return piece.preorders.end; });
  return found != pieces_.end() && found->preorders.contains(preorder) ? found->sum : 0;
}

std::vector<Intervals> Sums::split_by_sum(std::uint32_t end) const {
  std::map<std::uint64_t, std::vector<Interval>> by_sum;
  std::uint32_t reached = 0;
  for (const auto& [preorders, sum] : pieces_) {
    by_sum[0].push_back({reached, preorders.begin});
    by_sum[sum].push_back(preorders);
    reached = preorders.end;
  }
  by_sum[0].push_back({reached, end});
  std::vector<Intervals> groups;
  groups.reserve(by_sum.size());
  for (auto& [sum, preorders] : by_sum) groups.push_back(union_of(std::move(preorders)));
  return groups;
}

}  // namespace stoa::git
