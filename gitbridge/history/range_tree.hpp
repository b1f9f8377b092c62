// A stored array of numbers, under a tree that knows the least, the most and how many there are in each block
// of 16, of 256, and so on. Any range of the array is made of at most 30 blocks of each size, so a question
// about a million numbers looks at a hundred nodes, and opens only those that it cannot judge whole.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/intervals.hpp"

namespace stoa::git {

class RangeTree {
 public:
  /// An element with this value is left out of all nodes and searches.
  static constexpr std::uint32_t absent = UINT32_MAX;

  /// Sums up the values of one block that are not `absent`.
  struct Node {
    std::uint32_t least = absent;
    std::uint32_t most = 0;
    std::uint32_t count = 0;
  };

  /// Adds the sections that the constructor reads: the values, and the tree over them.
  static void write(const std::vector<std::uint32_t>& values, CheckedFileWriter& file);

  RangeTree() = default;
  explicit RangeTree(SectionReader& sections);

  std::uint32_t size() const { return values_.size(); }
  std::uint32_t operator[](std::uint32_t index) const { return values_[index]; }

  /// Calls `inspect` with blocks that together hold the values at a range of indexes. It gets each block's
  /// Node and its indexes, and returns whether it wants to see the block's parts. A single value is a block
  /// with one index, for which the answer is ignored. Blocks without values are skipped.
  ///
  /// A block that is wanted is shown a second time before it is opened, since what `inspect` has seen
  /// meanwhile may have made it needless. So one that adds up nodes must return false.
  template <class Inspect>
  void search(Interval range, Inspect inspect) const {
    std::vector<Block> to_open;
    range.end = std::min(range.end, size());
    // Going up, each level shows the blocks at both ends of the range that fill no whole block of the next.
    for (unsigned level = 0; range.begin < range.end; ++level) {
      const Interval above{(range.begin + fan_out - 1) / fan_out, range.end / fan_out};
      if (above.begin >= above.end) {
        inspect_level(level, range, inspect, to_open);
        break;
      }
      inspect_level(level, {range.begin, above.begin * fan_out}, inspect, to_open);
      inspect_level(level, {above.end * fan_out, range.end}, inspect, to_open);
      range = above;
    }
    // Going down, the list grows as the parts of opened blocks are wanted in turn.
    for (std::size_t next = 0; next < to_open.size(); ++next) {
      const Block block = to_open[next];
      if (inspect(block.node, indexes_of(block.level, block.number)))
        inspect_level(block.level - 1, {block.number * fan_out, (block.number + 1) * fan_out}, inspect,
                      to_open);
    }
  }

 private:
  static constexpr unsigned level_bits = 4;
  static constexpr std::uint32_t fan_out = 1 << level_bits;

  /// A block of `fan_out` to the power of `level` values. `number` counts the blocks of that level.
  struct Block {
    Node node;
    unsigned level;
    std::uint32_t number;
  };

  static Node node_of(std::uint32_t value) { return value == absent ? Node() : Node{value, value, 1}; }
  static Interval indexes_of(unsigned level, std::uint32_t number) {
    return {number << (level_bits * level), (number + 1) << (level_bits * level)};
  }

  /// Shows `inspect` some blocks of one level, and adds those that it wants opened to `to_open`.
  template <class Inspect>
  void inspect_level(unsigned level, Interval numbers, Inspect& inspect, std::vector<Block>& to_open) const {
    std::uint32_t number = numbers.begin;
    if (level == 0) {
      for (const std::uint32_t value : values_.slice(numbers.begin, numbers.end)) {
        if (value != absent) inspect(node_of(value), indexes_of(0, number));
        ++number;
      }
      return;
    }
    // The nodes of this level follow those of all lower ones.
    std::uint64_t start = 0;
    for (unsigned below = 1; below < level; ++below) start += size() >> (level_bits * below);
    for (const Node node : nodes_.slice(start + numbers.begin, start + numbers.end)) {
      if (node.count > 0 && inspect(node, indexes_of(level, number)))
        to_open.push_back({node, level, number});
      ++number;
    }
  }

  Column<std::uint32_t> values_;
  Column<Node> nodes_;  // Only whole blocks have nodes. The lowest level comes first.
};

}  // namespace stoa::git
