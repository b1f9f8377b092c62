#include "engine/search/forest.hpp"

#include <algorithm>
#include <utility>

namespace stoa {

void Forest::add(std::shared_ptr<const Segment> segment) {
  const auto next = std::ranges::upper_bound(segments_, segment->begin(), {}, &Segment::end);
  if (next != segments_.end() && (*next)->begin() < segment->end()) throw_damaged("two segments overlap");
  // A search takes the same probe of a pattern in all segments.
  if (!segments_.empty() && segments_.front()->header().depth_limit != segment->header().depth_limit) {
    throw_damaged("two segments differ in their depth limits");
  }
  segments_.insert(next, std::move(segment));
}

std::size_t Forest::position_of(VersionId version) const {
  const auto found = std::ranges::upper_bound(segments_, version, {}, &Segment::end);
  if (found == segments_.end() || version < (*found)->begin()) throw_damaged("a version is in no segment");
  return static_cast<std::size_t>(found - segments_.begin());
}

}  // namespace stoa
