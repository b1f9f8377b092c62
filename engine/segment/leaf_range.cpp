#include "engine/segment/leaf_range.hpp"

#include <algorithm>
#include <cassert>

namespace stoa {

LeafRange leaves_before_edit(const Run& run, Offset depth, const RunsOf& runs_of) {
  assert(depth > 0 && depth <= run.length);
  LeafRange range{LeafRange::Kind::unknown, run.parent, run.parent_offset + run.length - depth, depth};
  while (const std::vector<StoredRun>* runs = runs_of(range.owner)) {
    // Find the first run that shares this position or a later one.
    auto next = first_ending_after(*runs, range.position);
    while (next != runs->end() && (next->shared == 0 || next->offset + next->shared <= range.position))
      ++next;
    if (next == runs->end() || range.position < next->offset) {
      if (next != runs->end()) range.count = std::min(range.count, next->offset - range.position);
      range.kind = LeafRange::Kind::owned;
      break;
    }
    range.count = std::min(range.count, next->offset + next->shared - range.position);
    // This ancestor's run ends before ours does, or with it, so it has parted from the leaves already.
    if (!next->ends_text && next->end() - range.position <= depth) {
      range.kind = LeafRange::Kind::behind_fork;
      break;
    }
    range.owner = next->parent;
    range.position = next->parent_offset + (range.position - next->offset);
  }
  return range;
}

}  // namespace stoa
