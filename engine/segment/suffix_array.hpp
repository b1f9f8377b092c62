// The stored form of a segment's tree: a compressed suffix array over its leaves, in about eight bits a leaf,
// searched in place. It is Grossi and Vitter's structure with Sadakane's search, built on the reversed text.
//
// The idea. The *leaf text* joins all owned ranges, each with the bytes after it that complete its leaves'
// labels. Sort its prefixes as read backwards, and call their numbers *slots*. All occurrences of a string
// then end in one range of slots, so a point in the tree is a range, and the root is all of them. The text is
// not stored. Each slot holds only its *value*: the slot of the prefix that is one byte shorter.
//
// An example, for the leaf text abaab:
//
//   slot   prefix   value
//    0       empty    5    (the whole text)
//    1           a    0    slots 1 to 3 end in a
//    2        abaa    3
//    3         aba    4
//    4          ab    1    slots 4 and 5 end in b
//    5       abaab    2
//
// The path a is slots 1 to 3. To go down by b, take those of b's slots whose values lie in that range: both,
// so ab occurs twice. To go on by a, take those of a's slots with the value 4 or 5: slot 3 alone, a terminal
// arc.
//
// The invariant. Among the slots that end in the same byte, the values rise. So they compress as gaps, and
// going down is two binary searches. Every 16th prefix is *marked* with its length, and following values to a
// marked slot tells where any occurrence ends.
//
// The cost. O(log slots) for each byte of a path, and at most 16 blocks of 64 slots to locate a leaf.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <stoa/alignment.hpp>

#include "engine/segment/fork_list.hpp"

namespace stoa {

/// A fork on the arcs of a segment's own leaves, before they are sorted.
struct OwnFork {
  std::uint32_t end = 0;  ///< The run ends here in the leaf text.
  Offset depth = 0;
};

/// Adds the sections that a SuffixArray reads. Takes six bytes of memory for each byte of the leaf text. The
/// slots of `older` count through all earlier segments.
void write_suffix_array(std::string leaf_text, std::span<const OwnFork> own, std::span<const Fork> older,
                        CheckedFileWriter& file);

class SuffixArray {
 public:
  /// The end of a path from the root, on a node or within an arc.
  struct Point {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    Offset depth = 0;

    /// Returns how often the path occurs in the leaf text. The occurrences that start at an owned position
    /// are its leaves.
    std::uint32_t size() const { return end - begin; }
  };

  /// Slots are packed in blocks of this many.
  static constexpr std::uint32_t block_slots = 64;
  /// A block starts with the number of its marks, from 0 to 64. Each mark has the index of its slot, from 0
  /// to 63, and then its sample.
  static constexpr unsigned mark_count_bits = 7;
  static constexpr unsigned mark_index_bits = 6;
  /// The first value of every so many blocks is stored again in a short list, so that a binary search reads
  /// few pages.
  static constexpr std::uint32_t blocks_per_signpost = 128;
  struct Block {
    std::uint32_t first_value;
    std::uint32_t offset;
  };

  SuffixArray() = default;
  /// Takes the sections that write_suffix_array() added. Any member may throw Error (damaged_index).
  explicit SuffixArray(SectionReader& sections);

  Point root() const { return {0, slots(), 0}; }
  /// Returns the point one byte further down, in O(log slots). Its size is 0 if no path goes there.
  Point descend(Point from, unsigned char byte) const;
  /// Returns the point to which `path` leads from the root.
  Point find(std::string_view path) const;
  /// Appends the terminal arcs that fork at this point, each as a point of one slot.
  void forks_at(Point point, std::vector<Point>& arcs) const;
  /// Returns whether an edit here forks from the leaf of an earlier segment, at `depth` or less. `slot`
  /// counts through all earlier segments.
  bool forks_from_older(std::uint64_t slot, Offset depth) const {
    return forks_.find(slots_ + slot, slots_ + slot + 1, depth) == slots_ + slot;
  }
  bool has_forks() const { return !forks_.empty(); }
  /// Returns the length of the leaf text up to and including the slot's byte, in O(sample rate).
  std::uint32_t locate(std::uint32_t slot) const;

 private:
  class BlockReader;

  std::uint32_t slots() const { return slots_; }
  /// Returns the first slot in [begin, end) whose value is at least `value`, or else `end`. The values must
  /// rise within that range.
  std::uint32_t lower_bound_of_value(std::uint32_t begin, std::uint32_t end, std::uint32_t value) const;

  std::uint32_t slots_ = 0;
  std::uint32_t sample_rate_ = 1;
  unsigned sample_bits_ = 0;
  /// For each byte, this has the first slot that ends in it. One more entry ends the last byte's.
  Column<std::uint32_t> first_slots_;
  Column<std::uint32_t> signposts_;  // Format 1 has none.
  Column<Block> blocks_;
  Section bits_;
  ForkList forks_;
  std::uint32_t widest_fork_ = 0;         // No point with more slots has one of its own forks.
  Column<std::uint64_t> forks_by_depth_;  // Format 1 has this in place of those two.
};

}  // namespace stoa
