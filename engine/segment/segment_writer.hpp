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

  VersionId next_id() const { return VersionId{header_.first_version + header_.versions}; }
  bool holds(VersionId version) const { return raw(version) >= header_.first_version && version < next_id(); }
  const SegmentReader::Header& header() const { return header_; }
  const Layout& layout(VersionId version) const { return layouts_[raw(version) - header_.first_version]; }
  std::size_t leaf_text_bytes() const { return leaf_text_.size(); }
  /// The hunks of all versions so far, one after the other.
  std::string_view stored_text() const { return stored_; }
  std::uint32_t stored_lines() const { return stored_lines_; }

  /// The bytes of the segment's file. There must be at least one version.
  std::string finish() &&;

 private:
  void store_hunks(const Text& text, std::span<const Stretch> stretches, Layout& layout);
  std::vector<Fork> forks() const;
  void add_fork(VersionId version, Offset position, Offset depth, std::vector<Fork>& forks) const;
  void write_versions(CheckedFileWriter& file);

  SegmentReader::Header header_;
  std::vector<Layout> layouts_;
  std::vector<SegmentReader::Entry> entries_;
  std::string leaf_text_;
  std::string stored_;
  std::uint32_t stored_lines_ = 0;
};

}  // namespace stoa
