// What a segment records of one version: its runs, which say what it shares, and its hunks of stored bytes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <stoa/segments.hpp>

#include "base/bytes.hpp"

namespace stoa {

/// A run as it is stored.
struct StoredRun : Run {
  /// Its first `shared` positions share the parent's leaves. The version owns the rest: the paper's α*.
  Offset shared = 0;
  std::int32_t line_shift = 0;  ///< Add this to a position's line in the parent to get its line here.
  bool starts_line = false;     ///< It starts a line in both texts.
  bool ends_text = false;       ///< It ends both texts, and so covers the paper's #.
};

/// A part of a version whose bytes are stored with it. Every byte lies in a hunk or in a run.
struct Hunk {
  Offset offset = 0;
  Offset length = 0;
  std::uint32_t stored = 0;  ///< Its bytes start here in the segment's text.
  /// Add the line breaks of the segment's text before a byte, modulo 2^32, to get that byte's line.
  std::uint32_t line_base = 0;

  Offset end() const { return offset + length; }
};

/// All that a segment says about one version, but for its leaves and bytes.
struct Layout {
  Offset size = 0;
  std::uint32_t chain = 0;  ///< At most this many runs lead from any byte to a hunk.
  std::vector<StoredRun> runs;
  std::vector<Hunk> hunks;

  /// Returns what the version owns between its shared parts, in order: one α*δ for each edit. A range is
  /// empty where an edit needs no leaf.
  std::vector<ByteRange> owned_ranges() const;
};

/// Calls `visit` with each of Layout::owned_ranges() for as long as that returns true. `run_of` gives the
/// runs of a version of this size by their numbers. Throws Error (damaged_index) if they are out of order.
template <class RunOf, class Visit>
void for_each_owned_range(Offset size, std::uint32_t runs, RunOf run_of, Visit visit) {
  Offset covered = 0;
  bool ends_text = false;
  for (std::uint32_t number = 0; number < runs; ++number) {
    const StoredRun& run = run_of(number);
    if (run.offset < covered) throw_damaged("two runs overlap");
    ends_text = run.ends_text;
    if (run.shared == 0) continue;
    // Only a run that starts both texts has no edit before it.
    if ((run.offset > 0 || run.parent_offset > 0) && !visit(ByteRange{covered, run.offset})) return;
    covered = run.offset + run.shared;
  }
  // The end of the text is an edit too, unless a run ends both texts.
  if (covered < size || (size > 0 && !ends_text)) visit(ByteRange{covered, size});
}

/// Returns how many bytes an owned range of a version of this size adds to the leaf text: its own, and those
/// after it that its last leaf may need.
inline Offset leaf_text_size(ByteRange range, Offset size, Offset depth_limit) {
  if (range.begin == range.end) return 0;
  return range.end - range.begin + std::min(depth_limit - 1, size - range.end);
}

/// Returns how many positions of a run can share without a look at the tree: all that have L bytes of it
/// left.
inline Offset safely_shared(const StoredRun& run, Offset depth_limit) {
  return run.ends_text ? run.length : run.length - std::min(run.length, depth_limit - 1);
}

/// Returns an iterator to the first of the sorted runs or hunks that ends after `position`.
template <class Piece>
auto first_ending_after(const std::vector<Piece>& pieces, Offset position) {
  return std::partition_point(pieces.begin(), pieces.end(),
                              [position](const Piece& piece) { return piece.end() <= position; });
}

}  // namespace stoa
