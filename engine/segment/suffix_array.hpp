// The stored shape of a segment's tree: its nodes and arcs in about five bits a leaf, searched in place.
//
// The *leaf text* is all owned stretches, each with the bytes after it that its leaves need. Sort its
// positions by the text that ends at them, read backwards, and call the ranks *slots*. All occurrences of a
// string then end in one range of slots, so a point in the tree is a range, and the root is all of them.
// For each slot we store the slot of the position before it. Among slots that end in the same byte these
// numbers rise, so they compress as gaps, and going down an arc by one byte is a binary search among them.
// Walking back to a marked slot tells where a slot lies. No text is read for either.
//
// A *fork* is a point on a terminal arc where a version that shares the leaf has an edit: the paper's (β/δ).
// A search that passes one must report the leaf as a candidate, as the rest may match the other alternative.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <stoa/alignment.hpp>

#include "base/checked_file.hpp"

namespace stoa {

/// A leaf by its position in the leaf text, and the depth at which some version parts from its label.
struct Fork {
  std::uint32_t leaf = 0;
  Offset depth = 0;
};

/// Adds the sections that a SuffixArray reads. Takes six bytes of memory for each byte of the leaf text.
void write_suffix_array(std::string leaf_text, std::span<const Fork> forks, CheckedFileWriter& file);

class SuffixArray {
 public:
  /// The end of a path from the root, on a node or within an arc.
  struct Point {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    Offset depth = 0;

    /// The occurrences of the path in the leaf text. Those that start at an owned position are its leaves.
    std::uint32_t size() const { return end - begin; }
  };

  /// Rows are packed in blocks of this many.
  static constexpr std::uint32_t block_slots = 64;
  struct Block {
    std::uint32_t first_value;
    std::uint32_t offset;
  };

  SuffixArray() = default;
  explicit SuffixArray(SectionReader& sections);

  Point root() const { return {0, slots(), 0}; }
  /// One byte further down. Its size is 0 if no path goes there. O(log slots).
  Point descend(Point from, unsigned char byte) const;
  /// From the root.
  Point find(std::string_view path) const;
  /// Appends the terminal arcs that fork at this point, each as a point of one slot.
  void forks_at(Point point, std::vector<Point>& arcs) const;
  /// The length of the leaf text up to and including the slot's byte. O(sample rate).
  std::uint32_t locate(std::uint32_t slot) const;

 private:
  class BlockReader;

  std::uint32_t slots() const { return slots_; }
  std::uint32_t first_slot_reaching(std::uint32_t begin, std::uint32_t end, std::uint32_t value) const;

  std::uint32_t slots_ = 0;
  std::uint32_t sample_rate_ = 1;
  unsigned sample_bits_ = 0;
  Column<std::uint32_t> first_slots_;  // Of each byte, and the end of the last.
  Column<Block> blocks_;
  Section bits_;
  Column<std::uint64_t> forks_;  // Depth and slot, sorted.
};

}  // namespace stoa
