// Hands the leaves that a search found down to the versions that share them.
//
// A leaf stands for a position in the version that owns it, and for every position that was copied from there
// without an edit nearby. An *anchor* is one of those positions. Parents have smaller ids than their
// children, so visiting the versions in order brings each one all its anchors before its turn. The cost is
// one step for each anchor and version, and the decoding of the alignments of those versions' children.
//
// If version 0 owns a leaf at 100, and version 1 inserts 7 bytes before it, the anchor comes to 1 at 107. If
// version 2 owns that position, as it has an edit just after, the anchor stops there: 2 has a leaf of its
// own.
#pragma once

#include <algorithm>
#include <cassert>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "base/sorting.hpp"
#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

/// An Anchor has a `position`, and `through(run)` gives its copy in the run's version.
template <class Anchor>
class Descent {
 public:
  using Anchors = std::vector<Anchor>;
  /// Gets a version's anchors, sorted and distinct, and returns whether to go on. Its children inherit them
  /// as it leaves them.
  using Visit = std::function<bool(VersionId, Anchors&)>;

  Descent(TextReader& reader, Visit visit) : reader_(reader), visit_(std::move(visit)) {}

  /// Versions must come in order. All before this one are visited first. These return false if a visit did.
  bool add(VersionId version, Offset position) {
    if (!visit_before(version)) return false;
    waiting_[version].push_back({.position = position});
    return true;
  }

  bool visit_before(VersionId end) {
    while (!waiting_.empty() && waiting_.begin()->first < end) {
      auto next = waiting_.extract(waiting_.begin());
      Anchors& anchors = next.mapped();
      if (!std::ranges::is_sorted(anchors, {}, &Anchor::position))
        std::ranges::stable_sort(anchors, {}, &Anchor::position);
      erase_repeats(anchors, &Anchor::position);
      if (!visit_(next.key(), anchors)) return false;
      children_.clear();
      for (const Segment& segment : reader_.segments().all())
        segment.reader().children_of(next.key(), children_);
      for (const VersionId child : children_) hand_down(next.key(), anchors, child);
    }
    return true;
  }

  /// Visits all that the candidates lead to, taking at most `most` leaves from each subtree.
  bool follow(const Subtrees& subtrees, std::uint32_t most = UINT32_MAX) {
    for (std::size_t segment = 0; segment < reader_.segments().all().size(); ++segment) {
      for (const Leaf leaf : locate_leaves(reader_, subtrees, segment, most)) {
        if (!add(leaf.version, leaf.offset)) return false;
      }
      if (!visit_before(reader_.segments().all()[segment].end())) return false;
    }
    return true;
  }

 private:
  void hand_down(VersionId parent, const Anchors& anchors, VersionId child) {
    assert(parent < child && !anchors.empty());
    const std::shared_ptr<const Layout> layout = reader_.layout(child);
    Anchors* inherited = nullptr;
    for (const StoredRun& run : layout->runs) {
      if (run.parent != parent) continue;
      for (auto anchor = std::ranges::lower_bound(anchors, run.parent_offset, {}, &Anchor::position);
           anchor != anchors.end() && anchor->position - run.parent_offset < run.shared; ++anchor) {
        if (inherited == nullptr) inherited = &waiting_[child];
        inherited->push_back(anchor->through(run));
      }
    }
  }

  TextReader& reader_;
  Visit visit_;
  std::map<VersionId, Anchors> waiting_;
  std::vector<VersionId> children_;
};

}  // namespace stoa
