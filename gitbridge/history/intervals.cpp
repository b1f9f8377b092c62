#include "gitbridge/history/intervals.hpp"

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

}  // namespace stoa::git
