#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <stoa/text.hpp>

#include "engine/segment/segment_reader.hpp"

namespace stoa {

/// Whether a version is stored whole, which ends its chain.
bool needs_checkpoint(Offset size, std::uint32_t chain);

/// Collects versions whose ownership is settled, and writes them as a segment. It keeps only their edits.
class SegmentWriter {
 public:
  SegmentWriter(VersionId first, Offset depth_limit);

  /// `chain` is one more than the longest chain of a version that the runs name, or 0 without runs.
  /// Returns the layout as it is stored, valid until the next call.
  const Layout& add(const Text& text, std::vector<StoredRun> runs, std::uint32_t chain, Label label);

  /// For a run that was trimmed against the leaves of an earlier segment.
  void add_older_fork(Fork fork) { older_forks_.push_back(fork); }

  /// A run that shares more than it did, and whose leaves lie in this segment.
  struct Trim {
    VersionId version{};
    std::size_t run = 0;
    Offset owned = 0;  ///< At least 1.
  };
  /// Takes the leaves that they no longer own out of the leaf text. Each run must share something already.
  void trim(std::span<const Trim> trims);

  VersionId next_id() const { return VersionId{header_.first_version + header_.versions}; }
  bool holds(VersionId version) const { return raw(version) >= header_.first_version && version < next_id(); }
  const SegmentReader::Header& header() const { return header_; }
  const Layout& layout(VersionId version) const { return layouts_[raw(version) - header_.first_version]; }
  /// Null for a version of another segment.
  const std::vector<StoredRun>* runs_of(VersionId version) const {
    return holds(version) ? &layout(version).runs : nullptr;
  }
  const std::string& leaf_text() const { return leaf_text_; }
  /// Where a position that a version owns lies in the leaf text.
  std::uint32_t in_leaf_text(VersionId version, Offset position) const;
  /// The hunks of all versions so far, one after the other.
  std::string_view stored_text() const { return stored_; }
  std::uint32_t stored_lines() const { return stored_lines_; }

  /// The bytes of the segment's file. There must be at least one version.
  std::string finish() &&;

 private:
  struct Start {
    Offset position = 0;
    std::uint32_t in_leaf_text = 0;
  };

  void append_owned_range(std::size_t number, ByteRange range, std::string_view bytes);
  void store_hunks(const Text& text, std::span<const ByteRange> ranges, Layout& layout);
  std::vector<OwnFork> own_forks() const;
  struct Records {
    ByteWriter bytes;
    std::vector<std::uint64_t> foreign_edges;
  };
  /// Also tells each entry where its record starts.
  Records write_records();

  SegmentReader::Header header_;
  std::vector<Layout> layouts_;
  std::vector<SegmentReader::Entry> entries_;
  std::string leaf_text_;
  std::vector<std::vector<Start>> starts_;  // Of each version's stretches.
  std::vector<Fork> older_forks_;
  std::string stored_;
  std::uint32_t stored_lines_ = 0;
};

}  // namespace stoa
