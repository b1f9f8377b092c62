#pragma once

#include <cassert>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/block_text.hpp"
#include "base/checked_file.hpp"
#include "base/ids.hpp"
#include "engine/segment/old_records.hpp"
#include "engine/segment/record.hpp"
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

  /// The last section names the form of the records, which is that of this format.
  static constexpr std::uint32_t record_format = 3;

  /// Throws Error (damaged_index) if the file is no segment. Any member may throw that later.
  explicit SegmentReader(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }
  const Header& header() const { return header_; }
  VersionId begin() const { return VersionId{header_.first_version}; }
  VersionId end() const { return VersionId{header_.first_version + header_.versions}; }
  bool holds(VersionId version) const { return version >= begin() && version < end(); }
  const SuffixArray& tree() const { return tree_; }
  const BlockText& text() const { return text_; }

  /// These two take a version that the segment holds. A record is valid as long as the segment.
  Entry entry(VersionId version) const { return entries_[raw(version) - header_.first_version]; }
  Record record(VersionId version) const {
    assert(holds(version));
    const std::uint32_t index = raw(version) - header_.first_version;
    const Slice<Entry> bounds = entries_.slice(index, index + 2);
    const std::uint64_t size = bounds[1].record - bounds[0].record;
    const Record::Context context{version, header_.depth_limit, bounds[0].text};
    if (old_records_) return old_records_->read(records_.bytes(bounds[0].record, size), context);
    return {records_.bytes(bounds[0].record, size + Record::overhang), context};
  }

  /// Returns the version whose owned ranges hold this position of the leaf text.
  VersionId version_at(std::uint32_t position) const;
  /// Appends the versions here that have a run from `parent`, which may lie in an earlier segment.
  void children_of(VersionId parent, std::vector<VersionId>& children) const;

  /// Returns parent × 2³² + child, sorted, for each version here that has a run from one in `earlier`.
  Slice<std::uint64_t> edges_from(const SegmentReader& earlier) const;

 private:
  std::unique_ptr<const CheckedFile> file_;
  Header header_;
  Column<Entry> entries_;
  Section records_;
  std::unique_ptr<OldRecords> old_records_;  // Only a segment of format 1 or 2 has them.
  Column<std::uint64_t> foreign_edges_;      // It has what edges_from() returns for all earlier segments.
  SuffixArray tree_;
  BlockText text_;
};

}  // namespace stoa
