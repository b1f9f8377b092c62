#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <stoa/text.hpp>

#include "engine/segment/segment_reader.hpp"

namespace stoa {

/// Returns whether a version of this size and chain is stored whole, which ends its chain.
bool needs_checkpoint(Offset size, std::uint32_t chain);

/// Collects versions whose ownership is settled, and writes them as a segment. It keeps only their edits.
class SegmentWriter {
 public:
  SegmentWriter(VersionId first, Offset depth_limit);

  /// Adds the version next_id(), and returns its layout as it is stored, which is valid until the next call.
  /// The runs must be sorted. `chain` is one more than the longest chain of a version that they name, or 0
  /// without runs.
  const Layout& add(const Text& text, std::vector<StoredRun> runs, std::uint32_t chain, Label label);

  /// Records the fork of a run that was trimmed against the leaves of an earlier segment.
  void add_older_fork(Fork fork) { older_forks_.push_back(fork); }

  /// A run that shares more than it did, and whose leaves lie in this segment.
  struct Trim {
    VersionId version{};
    std::size_t run = 0;
    Offset owned = 0;  ///< It must be at least 1.
  };
  /// Takes the leaves that the runs no longer own out of the leaf text. Each run must share something
  /// already.
  void trim(std::span<const Trim> trims);

  VersionId next_id() const { return VersionId{header_.first_version + header_.versions}; }
  bool holds(VersionId version) const { return raw(version) >= header_.first_version && version < next_id(); }
  const SegmentReader::Header& header() const { return header_; }
  const Layout& layout(VersionId version) const { return layouts_[raw(version) - header_.first_version]; }
  /// Returns a version's runs, or null if it is of another segment.
  const std::vector<StoredRun>* runs_of(VersionId version) const {
    return holds(version) ? &layout(version).runs : nullptr;
  }
  const std::string& leaf_text() const { return leaf_text_; }
  /// Returns where a position lies in the leaf text. The version must own it.
  std::uint32_t in_leaf_text(VersionId version, Offset position) const;
  /// Returns the hunks of all versions so far, one after the other.
  std::string_view stored_text() const { return stored_; }
  std::uint32_t stored_lines() const { return stored_lines_; }

  /// Returns the bytes of the segment's file. At least one version must have been added.
  std::string finish() &&;

 private:
  struct Start {
    Offset position = 0;
    std::uint32_t in_leaf_text = 0;
  };

  /// Adds a range of the version with this number to the leaf text. `bytes` must start with that range.
  void append_owned_range(std::size_t number, ByteRange range, std::string_view bytes);
  /// Stores the sorted ranges with their lines, and lists them in the layout. Hunks that touch become one.
  void store_hunks(const Text& text, std::span<const ByteRange> ranges, Layout& layout);
  /// Returns the forks of the trimmed runs whose leaves lie in this segment.
  std::vector<OwnFork> own_forks() const;
  struct Records {
    ByteWriter bytes;
    std::vector<std::uint64_t> foreign_edges;
  };
  /// Returns each version's children and layout in their stored form, and notes in each entry where its
  /// record starts.
  Records write_records();

  SegmentReader::Header header_;
  std::vector<Layout> layouts_;
  std::vector<SegmentReader::Entry> entries_;
  std::string leaf_text_;
  std::vector<std::vector<Start>> starts_;  // For each version, it says where each owned range starts.
  std::vector<Fork> older_forks_;
  std::string stored_;
  std::uint32_t stored_lines_ = 0;
};

}  // namespace stoa
