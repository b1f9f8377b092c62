#include <algorithm>
#include <utility>

#include <stoa/segments.hpp>

#include "engine/segment/segment_reader.hpp"

namespace stoa {

SegmentFigures& SegmentFigures::operator+=(const SegmentFigures& other) {
  versions += other.versions;
  text_bytes += other.text_bytes;
  leaves += other.leaves;
  slots += other.slots;
  file_bytes += other.file_bytes;
  return *this;
}

Segment::Segment(std::string bytes)
    : reader_(std::make_shared<const SegmentReader>(std::make_unique<const CheckedFile>(std::move(bytes)))) {}

std::optional<Segment> Segment::open(const std::filesystem::path& path) {
  std::optional<disk::Mapping> mapping = disk::Mapping::open(path);
  if (!mapping) return std::nullopt;
  return Segment(
      std::make_shared<const SegmentReader>(std::make_unique<const CheckedFile>(std::move(*mapping))));
}

VersionId Segment::begin() const { return reader_->begin(); }

VersionId Segment::end() const { return reader_->end(); }

SegmentFigures Segment::figures() const {
  const SegmentReader::Header& header = reader_->header();
  return {header.versions, header.text_bytes, header.leaves, reader_->tree().root().size(),
          reader_->file().size()};
}

std::uint64_t Segment::identity() const { return reader_->file().identity(); }

void Segment::verify() const { reader_->file().verify(); }

void SegmentSet::add(Segment segment) {
  const std::ptrdiff_t index = std::ranges::upper_bound(ends_, segment.begin()) - ends_.begin();
  const auto next = segments_.begin() + index;
  if (next != segments_.end() && next->begin() < segment.end()) throw_damaged("two segments overlap");
  // A search looks up the same probe in all segments.
  const Offset limit = segment.reader().header().depth_limit;
  if (depth_limit().value_or(limit) != limit) throw_damaged("two segments differ in their depth limits");
  ends_.insert(ends_.begin() + index, segment.end());
  segments_.insert(next, std::move(segment));
}

void SegmentSet::truncate(std::size_t count) {
  if (count >= segments_.size()) return;
  segments_.erase(segments_.begin() + static_cast<std::ptrdiff_t>(count), segments_.end());
  ends_.resize(count);
}

std::optional<Offset> SegmentSet::depth_limit() const {
  if (segments_.empty()) return std::nullopt;
  return segments_.front().reader().header().depth_limit;
}

SegmentFigures SegmentSet::figures() const {
  SegmentFigures sum;
  for (const Segment& segment : segments_) sum += segment.figures();
  return sum;
}

std::size_t SegmentSet::index_of(VersionId version) const {
  const auto index = static_cast<std::size_t>(std::ranges::upper_bound(ends_, version) - ends_.begin());
  if (index == segments_.size() || version < segments_[index].begin())
    throw_damaged("a version is in no segment");
  return index;
}

Label SegmentSet::label_of(VersionId version) const {
  return segment_of(version).reader().entry(version).label;
}

}  // namespace stoa
