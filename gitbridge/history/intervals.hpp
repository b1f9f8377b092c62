// Sets of commits, as ranges of preorder numbers.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "base/sorting.hpp"

namespace stoa::git {

/// A range of preorder numbers, or of other indexes. It includes `begin` and excludes `end`.
struct Interval {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
  bool contains(std::uint32_t number) const { return begin <= number && number < end; }
  bool operator==(const Interval&) const = default;
};

/// A set of numbers. Its intervals are sorted, none is empty, and no two overlap or touch.
using Intervals = std::vector<Interval>;

/// Returns the interval that contains the number, or an empty one if none does.
Interval interval_around(const Intervals& intervals, std::uint32_t number);
inline bool contains(const Intervals& intervals, std::uint32_t number) {
  return interval_around(intervals, number).size() > 0;
}
/// Returns the numbers that any of the intervals contains. They may overlap, be empty and come in any order.
Intervals union_of(std::vector<Interval> intervals);
/// Returns the numbers that both sets contain.
Intervals intersection_of(const Intervals& one, const Intervals& other);

/// A commit and all that descend from it along first parents: its frozen ones, and its recent ones.
struct Subtree {
  std::array<Interval, 2> parts;

  bool contains(std::uint32_t preorder) const {
    return parts[0].contains(preorder) || parts[1].contains(preorder);
  }
};

/// Adds up what commits change, each throughout its subtree.
class Coverage {
 public:
  /// Adds an amount, which may be negative, to the sum of every commit in the subtree.
  void add(const Subtree& subtree, std::int64_t amount) {
    for (const Interval part : subtree.parts) {
      if (part.size() > 0) steps_.insert(steps_.end(), {{part.begin, amount}, {part.end, -amount}});
    }
  }

  /// Returns the commits whose sums are above zero, and leaves the coverage empty. It also calls `visit` with
  /// intervals that make up that set, in order, and with the one sum that holds throughout each.
  template <class Visit>
  Intervals take(Visit visit) {
    radix_sort(steps_, &Step::preorder);
    Intervals covered;
    std::int64_t sum = 0;
    for (std::size_t step = 0; step + 1 < steps_.size(); ++step) {
      sum += steps_[step].amount;
      const Interval interval{steps_[step].preorder, steps_[step + 1].preorder};
      if (sum <= 0 || interval.size() == 0) continue;
      visit(interval, static_cast<std::uint64_t>(sum));
      if (covered.empty() || covered.back().end < interval.begin) covered.push_back(interval);
      covered.back().end = interval.end;
    }
    steps_.clear();
    return covered;
  }
  Intervals take() {
    return take([](Interval, std::uint64_t) {});
  }

 private:
  /// From this number on, the sum is higher by the amount.
  struct Step {
    std::uint32_t preorder;
    std::int64_t amount;
  };

  std::vector<Step> steps_;
};

/// Keeps the sums of a coverage, so that the sum of any commit can be looked up.
class Sums {
 public:
  Sums() = default;
  explicit Sums(Coverage coverage)
      : covered_(coverage.take([&](Interval interval, std::uint64_t sum) {
          pieces_.push_back({interval, sum});
        })) {}

  /// Returns the commits whose sums are above zero.
  const Intervals& covered() const { return covered_; }
  /// Returns the sum of a commit, or 0 if it is not above zero.
  std::uint64_t at(std::uint32_t preorder) const;
  /// Returns, for each distinct sum, the numbers below `end` that have it. Zero counts as a sum.
  std::vector<Intervals> split_by_sum(std::uint32_t end) const;

 private:
  struct Piece {
    Interval preorders;
    std::uint64_t sum;
  };

  std::vector<Piece> pieces_;  // It must stand before `covered_`, whose initializer fills it.
  Intervals covered_;
};

}  // namespace stoa::git
