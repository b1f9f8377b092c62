// What the bridge refuses or skips, and its tunable numbers. docs/limits.md lists the limits for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stoa::git::limits {

constexpr std::uint64_t default_max_file_size = std::uint64_t{64} << 20;
/// stoa.maxFileSize is cut to this, which a blob's state can hold and the engine can take.
constexpr std::uint64_t largest_max_file_size = std::uint64_t{500} << 20;

constexpr std::size_t tree_depth = 2048;
/// A few tiny trees can name billions of paths.
constexpr std::uint64_t paths_in_commit = 10'000'000;
constexpr std::uint64_t path_bytes_in_commit = std::uint64_t{1} << 30;
/// Of commits, of blobs and of paths. It keeps every offset in a history file within 32 bits.
constexpr std::uint32_t names = 50'000'000;

/// A glance at what only reflogs reach reads this much of git's list of objects, and of their content.
constexpr std::size_t glanced_listing_bytes = std::size_t{256} << 10;
constexpr std::uint64_t glanced_blob_bytes = std::uint64_t{32} << 20;

/// An object of up to this size is read without asking first whether it is over stoa.maxFileSize.
constexpr std::size_t unasked_object_bytes = std::size_t{16} << 20;

/// A larger .mailmap in HEAD is not read.
constexpr std::uint64_t mailmap_bytes = std::uint64_t{16} << 20;

/// An update of at most this many blobs, and of this size, grows the tree. A longer backlog is loaded in
/// bulk, on all cores.
constexpr std::size_t grown_blobs = 1000;
constexpr std::uint64_t grown_blob_bytes = std::uint64_t{16} << 20;

/// Small segments sort faster, keep more cores busy and lose less to a kill, while each adds to every search.
/// So a backlog is cut into a dozen, and into more only to stay below the usual size; twenty may grow to the
/// largest.
constexpr std::size_t smallest_segment_bytes = std::size_t{1} << 20;
constexpr std::size_t usual_segment_bytes = std::size_t{8} << 20;
constexpr std::size_t largest_segment_bytes = std::size_t{22} << 20;
/// A guess at what a blob adds to a segment, in source code.
constexpr std::size_t usual_bytes_per_blob = 600;

/// Unless it is told how many, an update starts only as many threads as fit into a quarter of the machine's
/// memory, or into this. Each needs this many bytes for each byte of a segment, and its kept parents.
constexpr std::uint64_t least_memory_budget = std::uint64_t{768} << 20;
constexpr std::uint64_t memory_per_segment_byte = 12;
/// A search uses at most this many cores.
constexpr unsigned searching_threads = 8;
/// Texts that a loading thread keeps for the sake of their children. Others are read again.
constexpr std::size_t kept_parent_bytes = std::size_t{48} << 20;

/// `log` leaves an expression to git that seems to match more lines than this, in all versions together.
constexpr std::uint64_t pickaxe_lines = 8'000'000;

/// `files` has git compare up to this many deleted files of one commit with as many added ones, to find the
/// renames that also edit their files. The time grows with the square.
constexpr std::size_t compared_renames = 5000;

/// Each update handles the commits of the recent layer anew, and freezing handles all.
constexpr std::size_t recent_commits = 2048;

/// An update merges segments only up to this many leaves and bytes of versions, so that it stays short.
constexpr std::uint64_t merged_leaves = 4'000'000;
constexpr std::uint64_t merged_text_bytes = std::uint64_t{512} << 20;

}  // namespace stoa::git::limits
