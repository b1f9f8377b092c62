// What the bridge refuses or skips, and its tunable numbers. docs/limits.md lists the limits for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stoa::git::limits {

/// A larger blob is not searched, unless stoa.maxFileSize says otherwise.
constexpr std::uint64_t default_max_file_size = std::uint64_t{64} << 20;
/// A higher stoa.maxFileSize is cut to this, which a BlobState can hold and the engine can take.
constexpr std::uint64_t largest_max_file_size = std::uint64_t{500} << 20;

/// A commit that nests its folders deeper than this is refused.
constexpr std::size_t tree_depth = 2048;
/// A commit with more paths, or more bytes of them, is refused: a few tiny trees can name billions.
constexpr std::uint64_t paths_in_commit = 10'000'000;
constexpr std::uint64_t path_bytes_in_commit = std::uint64_t{1} << 30;
/// An index holds at most this many commits, as many blobs and as many paths. That keeps every offset in a
/// history file within 32 bits.
constexpr std::uint32_t names = 50'000'000;

/// The quick look for a match in what only reflogs reach gives up after this much of git's list of objects,
/// or this much of their content.
constexpr std::size_t glanced_listing_bytes = std::size_t{256} << 10;
constexpr std::uint64_t glanced_blob_bytes = std::uint64_t{32} << 20;

/// An object of up to this size is read without asking first whether it is over stoa.maxFileSize.
constexpr std::size_t unasked_object_bytes = std::size_t{16} << 20;

/// Each reader of packs maps at most this many, and keeps this much of the objects that deltas may build on.
constexpr std::size_t mapped_packs = 256;
constexpr std::size_t kept_delta_base_bytes = std::size_t{12} << 20;

/// A larger .mailmap in HEAD is not read.
constexpr std::uint64_t mailmap_bytes = std::uint64_t{16} << 20;

/// An update grows the tree if it has at most this many blobs, and if the newest versions of its files have
/// at most this many bytes together. A larger one is loaded in bulk, on all cores.
constexpr std::size_t grown_blobs = 1000;
constexpr std::uint64_t grown_blob_bytes = std::uint64_t{16} << 20;

/// Small segments sort faster, keep more cores busy and lose less to a kill, while each adds to every search.
/// So a backlog is cut into a dozen, none below the smallest size, and into more if they would pass the usual
/// size. Once there would be over twenty, they grow instead, up to the largest size.
constexpr std::size_t smallest_segment_bytes = std::size_t{1} << 20;
constexpr std::size_t usual_segment_bytes = std::size_t{8} << 20;
constexpr std::size_t largest_segment_bytes = std::size_t{22} << 20;
/// A search reads a long line in every version that changes it, and shares its work out by segments. So a
/// segment also ends with the family that brings it this much of blobs whose lines are that long on average.
constexpr std::uint64_t long_line_bytes_in_segment = std::uint64_t{128} << 20;
constexpr std::uint64_t long_line_bytes = 4096;
/// A blob of source code adds about this much to a segment. The first guess at a backlog's size rests on it.
constexpr std::size_t usual_bytes_per_blob = 600;

/// Unless it is told how many, an update starts only as many threads as fit into a quarter of the machine's
/// memory, or into this if that is more.
constexpr std::uint64_t least_memory_budget = std::uint64_t{768} << 20;
/// A loading thread needs this many bytes for each byte of its segment, besides `kept_parent_bytes`.
constexpr std::uint64_t memory_per_segment_byte = 12;
/// A search uses at most this many cores.
constexpr unsigned searching_threads = 8;
/// A loading thread keeps this much text of blobs whose children are still to come. Others are read again.
constexpr std::size_t kept_parent_bytes = std::size_t{48} << 20;

/// The view of stories counts equal lines only if at most this many versions match, with at most this many
/// bytes together, as it must read all their matching lines for that.
constexpr std::size_t versions_with_counted_lines = 12'000;
constexpr std::uint64_t bytes_with_counted_lines = std::uint64_t{512} << 20;

/// `log` leaves an expression to git that seems to match more lines than this, in all versions together.
constexpr std::uint64_t pickaxe_lines = 8'000'000;

/// `files` has git compare up to this many deleted files of one commit with as many added ones, to find the
/// renames that also edit their files. The time grows with the square.
constexpr std::size_t compared_renames = 5000;

/// The recent layer holds at most this many commits before all are frozen. Each update works through the
/// recent commits again, while freezing works through the whole history.
constexpr std::size_t recent_commits = 2048;

/// An update merges segments only up to this many leaves and bytes of versions, so that it stays short.
constexpr std::uint64_t merged_leaves = 4'000'000;
constexpr std::uint64_t merged_text_bytes = std::uint64_t{512} << 20;

}  // namespace stoa::git::limits
