#include "gitbridge/diff/line_diff.hpp"

#include <algorithm>
#include <bit>

namespace stoa::git {
namespace {

/// A gap without unique lines gets a longest common subsequence, if the table for that is no larger.
constexpr std::size_t largest_table = 1 << 14;
/// Gaps that nest deeper stay unpaired, so that the cost is bounded.
constexpr unsigned deepest_gap = 12;

class Differ {
 public:
  Differ(const FileLines& one, const FileLines& other, std::vector<LineBlock>& changes)
      : one_(one), other_(other), changes_(changes) {}

  void run(const LineBlock& compared) {
    next_ = {compared[0].begin, compared[1].begin};
    // Comparing bytes spares the hashing of the lines that are as they were.
    const Gap all{compared[0], compared[1]};
    const Gap rest = trimmed(
        all, [&](std::uint32_t left, std::uint32_t right) { return one_.line(left) == other_.line(right); });
    pair(all.left.begin, all.right.begin, rest.left.begin - all.left.begin);
    close(rest, /*depth=*/0);
    pair(rest.left.end, rest.right.end, all.left.end - rest.left.end);
    skip_to({all.left.end, all.right.end});
  }

 private:
  struct Gap {
    Interval left;
    Interval right;

    bool is_open() const { return left.size() > 0 && right.size() > 0; }
  };
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  /// Makes a change of the lines from the last pair up to these two, if there are any.
  void skip_to(Pair lines) {
    if (lines != next_) changes_.push_back({{{next_.first, lines.first}, {next_.second, lines.second}}});
    next_ = lines;
  }

  /// Pairs so many lines from these two on. Pairs must come in order.
  void pair(std::uint32_t left, std::uint32_t right, std::uint32_t count = 1) {
    if (count == 0) return;
    skip_to({left, right});
    next_ = {left + count, right + count};
  }

  /// Returns what lies between the equal lines at both ends of a gap.
  template <class Same>
  static Gap trimmed(Gap gap, Same same) {
    for (; gap.is_open() && same(gap.left.begin, gap.right.begin); ++gap.left.begin) ++gap.right.begin;
    for (; gap.is_open() && same(gap.left.end - 1, gap.right.end - 1); --gap.left.end) --gap.right.end;
    return gap;
  }

  void close(const Gap& gap, unsigned depth) {
    const Gap rest = trimmed(
        gap, [&](std::uint32_t left, std::uint32_t right) { return one_.key(left) == other_.key(right); });
    pair(gap.left.begin, gap.right.begin, rest.left.begin - gap.left.begin);
    if (rest.is_open() && depth < deepest_gap) pair_within(rest, depth);
    pair(rest.left.end, rest.right.end, gap.left.end - rest.left.end);
  }

  void pair_within(Gap gap, unsigned depth) {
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
  std::vector<LineBlock>& changes_;
  Pair next_;  // These are the lines after the last pair.
};

}  // namespace

void diff_lines(const FileLines& before, const FileLines& after, const LineBlock& compared,
                std::vector<LineBlock>& changes) {
  Differ(before, after, changes).run(compared);
}

}  // namespace stoa::git
