#include "engine/segment/segment_reader.hpp"

#include <utility>

namespace stoa {

SegmentReader::SegmentReader(std::unique_ptr<const CheckedFile> file) : file_(std::move(file)) {
  SectionReader sections(*file_);
  tree_ = SuffixArray(sections);
  text_ = BlockText(sections);
  records_ = sections.next();
  entries_ = Column<Entry>(sections.next());
  foreign_edges_ = Column<std::uint64_t>(sections.next());
  header_ = Column<Header>(sections.next())[0];
  if (sections.at_end()) {
    old_records_ = std::make_unique<OldRecords>();
  } else if (Column<std::uint32_t>(sections.next())[0] != record_format) {
    throw_damaged("a segment's records are of an unknown form");
  }
  if (header_.depth_limit == 0 || header_.versions == 0 ||
      entries_.size() != std::uint64_t{header_.versions} + 1 ||
      header_.versions > UINT32_MAX - header_.first_version) {
    throw_damaged("a segment's header makes no sense");
  }
}

Slice<std::uint64_t> SegmentReader::edges_from(const SegmentReader& earlier) const {
  if (raw(earlier.end()) <= header_.earliest_parent) return foreign_edges_.slice(0, 0);
  return foreign_edges_.slice(foreign_edges_.lower_bound(std::uint64_t{raw(earlier.begin())} << 32),
                              foreign_edges_.lower_bound(std::uint64_t{raw(earlier.end())} << 32));
}

VersionId SegmentReader::version_at(std::uint32_t position) const {
  const std::uint32_t after = partition_point(
      1, header_.versions, [&](std::uint32_t index) { return entries_[index].leaf_text <= position; });
  return VersionId{header_.first_version + after - 1};
}

void SegmentReader::children_of(VersionId parent, std::vector<VersionId>& children) const {
  if (parent >= end() || raw(parent) < header_.earliest_parent) return;
  if (parent >= begin()) return record(parent).children(end(), children);
  for (std::uint32_t next = foreign_edges_.lower_bound(std::uint64_t{raw(parent)} << 32);
       next < foreign_edges_.size() && foreign_edges_[next] >> 32 == raw(parent); ++next) {
    const VersionId child{static_cast<std::uint32_t>(foreign_edges_[next])};
    if (!holds(child)) throw_damaged("a child lies outside its segment");
    children.push_back(child);
  }
}

}  // namespace stoa
