#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/block_text.hpp"
#include "base/checked_file.hpp"
#include "base/ids.hpp"
#include "engine/segment/layout.hpp"
#include "engine/segment/suffix_array.hpp"

namespace stoa {

/// The stored tree of a range of versions, with their alignments and text. It never changes, and any
/// number of threads may read it. Its versions may share the leaves of earlier segments.
class SegmentReader {
 public:
  struct Header {
    std::uint32_t first_version = 0;
    std::uint32_t versions = 0;
    std::uint32_t depth_limit = 0;
    std::uint32_t earliest_parent = 0;  ///< No version before this one has a child here.
    std::uint64_t leaves = 0;
    /// This is the sum of the sizes of its versions.
    std::uint64_t text_bytes = 0;
  };
  /// Says where a version's parts start. One more entry, after the last version's, gives their ends.
  struct Entry {
    std::uint32_t record = 0;
    std::uint32_t leaf_text = 0;
    std::uint32_t text = 0;
    Label label = 0;
  };

  /// Throws Error (damaged_index) if the file is no segment. Any member may throw that later.
  explicit SegmentReader(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }
  const Header& header() const { return header_; }
  VersionId begin() const { return VersionId{header_.first_version}; }
  VersionId end() const { return VersionId{header_.first_version + header_.versions}; }
  bool holds(VersionId version) const { return version >= begin() && version < end(); }
  const SuffixArray& tree() const { return tree_; }
  const BlockText& text() const { return text_; }

  /// These three take a version that the segment holds.
  Entry entry(VersionId version) const { return entries_[raw(version) - header_.first_version]; }
  Layout layout(VersionId version) const;

  /// Replaces `runs` by those of the version. It is quicker than layout().
  void read_runs(VersionId version, std::vector<StoredRun>& runs) const;
  /// Returns the version whose owned ranges hold this position of the leaf text.
  VersionId version_at(std::uint32_t position) const;
  /// Appends the versions here that have a run from `parent`, which may lie in an earlier segment.
  void children_of(VersionId parent, std::vector<VersionId>& children) const;

  /// Returns parent × 2³² + child, sorted, for each version here that has a run from one in `earlier`.
  Slice<std::uint64_t> edges_from(const SegmentReader& earlier) const;

 private:
  ByteReader record(VersionId version) const;

  std::unique_ptr<const CheckedFile> file_;
  Header header_;
  Column<Entry> entries_;
  Section records_;
  Column<std::uint64_t> foreign_edges_;  // It has what edges_from() returns for all earlier segments.
  SuffixArray tree_;
  BlockText text_;
};

}  // namespace stoa
