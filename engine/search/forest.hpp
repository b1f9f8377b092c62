#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/segment/segment.hpp"

namespace stoa {

/// The segments of one index, in the order of their versions. Ids between two segments may be unused.
class Forest {
 public:
  /// Takes a segment in its place. Throws Error (damaged_index) if it does not fit among the others.
  void add(std::shared_ptr<const Segment> segment);
  /// Keeps only the first `count` segments.
  void truncate(std::size_t count) { segments_.resize(count); }

  std::span<const std::shared_ptr<const Segment>> segments() const { return segments_; }
  /// The first id after all versions.
  VersionId end() const { return segments_.empty() ? VersionId{} : segments_.back()->end(); }
  /// Which segment holds a version. Throws Error (damaged_index) if none does.
  std::size_t position_of(VersionId version) const;
  const Segment& segment_of(VersionId version) const { return *segments_[position_of(version)]; }
  Label label_of(VersionId version) const { return segment_of(version).entry(version).label; }

 private:
  std::vector<std::shared_ptr<const Segment>> segments_;
};

}  // namespace stoa
