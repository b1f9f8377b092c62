// The engine's tunable numbers. Those that shape a file are stored in it, so all may change freely.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <stoa/alignment.hpp>

namespace stoa::tunables {

/// The deepest that a stored tree may be. BuildOptions has the usual limit.
constexpr Offset largest_depth_limit = 256;

/// An edit is trimmed to α* only if that saves this many leaves, which pay for its fork.
constexpr Offset least_leaves_saved = 4;
/// Nor is it trimmed if its leaves lie more ancestors away than this, so that an update stays short.
constexpr std::uint32_t longest_way_to_leaf = 2048;

/// A run saves its length less 2(L - 1) bytes of sorting, and takes about 13 bytes to store.
constexpr Offset shortest_run = 40;

/// Text that repeats an unrelated version is linked to it from this length. Shorter repeats compress as well.
constexpr Offset shortest_copy = 96;

/// Before a segment of this size is sorted, the heap gives back what is free.
constexpr std::size_t large_segment_bytes = std::size_t{12} << 20;

/// One huge file can make a segment many times its usual size. Those are sorted one at a time.
constexpr std::size_t huge_segment_bytes = std::size_t{32} << 20;

/// Growing keeps all texts in memory, so it stops here.
constexpr std::size_t grown_text_bytes = std::size_t{64} << 20;

/// One position in this many is stored; the others are reached in half as many steps on average.
constexpr std::uint32_t sample_rate = 16;

/// A printed line costs the decompression of one block. Without a dictionary, small ones take a quarter more
/// space.
constexpr std::uint32_t text_block_bytes = 2 << 10;
constexpr std::uint32_t text_block_bytes_without_dictionary = 8 << 10;

/// New text is stored with the rest of its lines, up to this far on each side.
constexpr Offset line_margin = 256;
/// Within a long line, only this much is, which holds most snippets that start in the new text.
constexpr Offset long_line_margin = 32;

/// A version's whole text is stored again when its chain of parents is this long, and no shorter than its
/// size over `checkpoint_bytes_per_version`. That bounds the walk to any byte.
constexpr std::uint32_t checkpoint_chain = 512;
constexpr std::uint32_t checkpoint_bytes_per_version = 64;

/// Trimming keeps this many decoded runs.
constexpr std::size_t kept_runs = std::size_t{1} << 20;

/// A reader keeps this much of whole versions, and this many blocks of text.
constexpr std::size_t text_cache_bytes = std::size_t{64} << 20;
constexpr std::size_t cached_blocks = 4096;

/// A line of this length reaches well past the margins that are stored around an edit.
constexpr Offset long_line_bytes = 4 * line_margin;
/// Following a run to a parent is charged as much as this many bytes of a whole text: if that is gathered
/// from its ancestors, and if it is copied from a parent that was just read whole, whose line was as long.
constexpr std::uint64_t bytes_gathered_per_step = 512;
constexpr std::uint64_t bytes_copied_per_step = 8192;

/// One version in about this many may become a waypoint (waypoints.hpp). Reading it costs as much as some
/// steps, and one more for so many of its bytes.
constexpr std::uint32_t versions_per_waypoint = 48;
constexpr std::uint64_t least_steps_for_waypoint = 1000;
constexpr std::uint64_t waypoint_bytes_per_step = 64;

/// Locating one leaf costs as much as scanning this many bytes of stored text.
constexpr std::uint64_t bytes_scanned_per_leaf = 400;

/// Looking up one more probe of a pattern costs as much as following this many false candidates.
constexpr std::uint64_t candidates_per_probe(std::size_t segments) {
  return segments < 12 ? 24 : 2 * segments;
}

/// Starting a thread costs as much as a probe in this many segments, or as following this many candidates.
constexpr std::size_t segments_per_thread = 24;
constexpr std::uint64_t candidates_per_thread = 16;

/// Following a candidate costs as much as handing anchors down to this many versions.
constexpr std::size_t versions_per_candidate = 16;

/// It pays to sift the runs of a version if it has this many more of them than its parent has anchors.
constexpr std::size_t unsifted_runs = 48;

/// A survey compares a snippet anew after each edit within it, and notes its length in 15 bits.
constexpr std::size_t longest_surveyed = 1024;

/// A census with this many candidates gives back each segment's pages when it is done with it, if all
/// segments together are larger than this.
constexpr std::uint64_t candidates_before_release = 500;
constexpr std::uint64_t mapped_bytes = std::uint64_t{512} << 20;

/// A verdict keeps up to this many matches that compete, at about 100 bytes each.
constexpr std::size_t most_contenders = 100'000;

/// Where a reach varies, a version is read whole once it goes further than this from a candidate.
constexpr std::uint64_t longest_extent = std::uint64_t{16} << 10;

/// So it is once this many of its verdicts have been made anew, because a match ran into the next one.
constexpr unsigned most_joined_verdicts = 8;

/// PCRE2 may take this many steps from each start in a text of some size, and keep this much to go back to.
constexpr std::uint32_t backtracking_steps(std::size_t bytes) {
  return static_cast<std::uint32_t>(
      std::max<std::size_t>(1'000'000, std::min<std::size_t>(8 * bytes, 1 << 30)));
}
constexpr std::uint32_t backtracking_bytes = std::uint32_t{64} << 20;

/// The longest version. Its sorted text, with all overlaps, must stay below 2^31 bytes.
constexpr std::uint64_t largest_version = std::uint64_t{512} << 20;

}  // namespace stoa::tunables
