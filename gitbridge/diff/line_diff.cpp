#include "gitbridge/diff/line_diff.hpp"

#include <algorithm>
#include <bit>

#include "base/strings.hpp"
#include "gitbridge/history/intervals.hpp"

namespace stoa::git {
namespace {

/// A gap without unique lines gets a longest common subsequence, if the table for that is no larger.
constexpr std::size_t largest_table = 1 << 14;
/// Gaps that nest deeper stay unpaired, so that the cost is bounded.
constexpr unsigned deepest_gap = 12;

class Differ {
 public:
  Differ(const FileLines& one, const FileLines& other)
      : one_(one),
        other_(other),
        diff_{std::vector(one.size(), LineDiff::none), std::vector(other.size(), LineDiff::none)} {}

  LineDiff run() && {
    // Most of a file is as it was, and comparing bytes spares the hashing of those lines.
    Gap all{{0, one_.size()}, {0, other_.size()}};
    const std::uint32_t head = one_.line_at(common_prefix(one_.bytes(), other_.bytes()));
    const Offset suffix = common_suffix(one_.bytes(), other_.bytes());
    // The lines from this one on lie in the common end, and so does the line break before them.
    const std::uint32_t tail = one_.line_at(static_cast<Offset>(one_.bytes().size()) - suffix) + 1;
    trim(all, [&](std::uint32_t left, std::uint32_t right) {
      return (left == right && left + 1 < head) ||
             (one_.size() - left == other_.size() - right && left >= tail) ||
             one_.line(left) == other_.line(right);
    });
    close(all, 0);
    return std::move(diff_);
  }

 private:
  struct Gap {
    Interval left;
    Interval right;

    bool is_open() const { return left.size() > 0 && right.size() > 0; }
  };
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  void pair(std::uint32_t left, std::uint32_t right) {
    diff_.to_other[left] = right;
    diff_.to_one[right] = left;
  }

  /// Pairs the equal lines at both ends of a gap, and leaves what lies between.
  template <class Same>
  void trim(Gap& gap, Same same) {
    for (; gap.is_open() && same(gap.left.begin, gap.right.begin); ++gap.left.begin, ++gap.right.begin)
      pair(gap.left.begin, gap.right.begin);
    for (; gap.is_open() && same(gap.left.end - 1, gap.right.end - 1); --gap.left.end, --gap.right.end)
      pair(gap.left.end - 1, gap.right.end - 1);
  }

  void close(Gap gap, unsigned depth) {
    if (!gap.is_open()) return;
    trim(gap, [&](std::uint32_t left, std::uint32_t right) { return one_.key(left) == other_.key(right); });
    if (!gap.is_open() || depth == deepest_gap) return;
    const std::vector<Pair> unique = longest_rising(unique_pairs(gap));
    if (unique.empty()) return pair_by_table(gap);
    for (const auto& [left, right] : unique) {
      close({{gap.left.begin, left}, {gap.right.begin, right}}, depth + 1);
      pair(left, right);
      gap.left.begin = left + 1;
      gap.right.begin = right + 1;
    }
    close(gap, depth + 1);
  }

  /// Returns the lines that each side of the gap has just once, in the order of the left side.
  std::vector<Pair> unique_pairs(const Gap& gap) const {
    struct Slot {
      std::uint64_t key = 0;
      std::uint32_t lefts = 0;
      std::uint32_t rights = 0;
      std::uint32_t right = 0;
    };
    // This is a hash table with linear probing, at most half full. A key's lowest bits are not random.
    std::vector<Slot> slots(std::bit_ceil(2 * std::size_t{gap.left.size()}));
    const auto slot_of = [&](std::uint64_t key) -> Slot& {
      std::size_t at = key >> 8 & (slots.size() - 1);
      while (slots[at].key != 0 && slots[at].key != key) at = (at + 1) & (slots.size() - 1);
      return slots[at];
    };
    for (std::uint32_t left = gap.left.begin; left < gap.left.end; ++left) {
      Slot& slot = slot_of(one_.key(left));
      slot.key = one_.key(left);
      ++slot.lefts;
    }
    for (std::uint32_t right = gap.right.begin; right < gap.right.end; ++right) {
      Slot& slot = slot_of(other_.key(right));
      slot.rights += slot.key != 0 ? 1 : 0;
      slot.right = right;
    }
    std::vector<Pair> pairs;
    for (std::uint32_t left = gap.left.begin; left < gap.left.end; ++left) {
      const Slot& slot = slot_of(one_.key(left));
      if (slot.lefts == 1 && slot.rights == 1 && slot.key != blank_key) pairs.emplace_back(left, slot.right);
    }
    return pairs;
  }

  /// Returns as many of the pairs as can be had with their right lines rising, by patience sorting.
  static std::vector<Pair> longest_rising(const std::vector<Pair>& pairs) {
    std::vector<std::size_t> ends;  // Of the best list of each length.
    std::vector<std::size_t> before(pairs.size());
    for (std::size_t next = 0; next < pairs.size(); ++next) {
      const auto end = std::ranges::lower_bound(ends, pairs[next].second, {},
                                                [&](std::size_t index) { return pairs[index].second; });
      if (end != ends.begin()) before[next] = *std::prev(end);
      if (end == ends.end()) {
        ends.push_back(next);
      } else {
        *end = next;
      }
    }
    std::vector<Pair> rising(ends.size());
    std::size_t index = ends.empty() ? 0 : ends.back();
    for (auto pair = rising.rbegin(); pair != rising.rend(); ++pair, index = before[index])
      *pair = pairs[index];
    return rising;
  }

  /// Pairs a longest common subsequence of the gap, unless that is too large.
  void pair_by_table(const Gap& gap) {
    const std::size_t width = gap.right.size() + 1;
    if (width * (gap.left.size() + 1) > largest_table) return;
    std::vector<std::uint16_t> longest(width * (gap.left.size() + 1));  // From these two lines on.
    const auto at = [&](std::uint32_t left, std::uint32_t right) -> std::uint16_t& {
      return longest[(left - gap.left.begin) * width + (right - gap.right.begin)];
    };
    for (std::uint32_t left = gap.left.end; left > gap.left.begin; --left) {
      for (std::uint32_t right = gap.right.end; right > gap.right.begin; --right) {
        at(left - 1, right - 1) = one_.key(left - 1) == other_.key(right - 1)
                                      ? at(left, right) + 1
                                      : std::max(at(left, right - 1), at(left - 1, right));
      }
    }
    for (std::uint32_t left = gap.left.begin, right = gap.right.begin; at(left, right) > 0;) {
      if (one_.key(left) == other_.key(right)) {
        pair(left, right);
        ++left;
        ++right;
      } else if (at(left + 1, right) >= at(left, right + 1)) {
        ++left;
      } else {
        ++right;
      }
    }
  }

  const FileLines& one_;
  const FileLines& other_;
  LineDiff diff_;
};

}  // namespace

LineDiff diff_lines(const FileLines& one, const FileLines& other) { return Differ(one, other).run(); }

}  // namespace stoa::git
