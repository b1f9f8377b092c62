// Hands the leaves that a search found down to the versions that share them.
//
// A leaf stands for a position in the version that owns it, and for every position that was copied from there
// without an edit nearby. An *anchor* is one of those positions. Parents have smaller ids than their
// children, so visiting the versions in order brings each one all its anchors before its turn. The cost is
// decoding the runs of each child of a version with anchors, and a copy of each anchor that it shares.
//
// If version 0 owns a leaf at 100, and version 1 inserts 7 bytes before it, the anchor comes to 1 at 107. If
// version 2 owns that position, as it has an edit just after, the anchor stops there: 2 has a leaf of its
// own.
//
// Segments are walked side by side. One whose versions have parents in earlier segments waits for those.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "base/sorting.hpp"
#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

struct PlainAnchor {
  Offset position = 0;

  PlainAnchor through(const StoredRun& run) const { return {position + run.offset - run.parent_offset}; }
};

/// A version on its visit. Its children inherit from it as the visit leaves it.
template <class Anchor, class Note = std::monostate>
struct AnchoredVersion {
  VersionId version{};
  std::vector<Anchor> anchors;  ///< At least one, sorted and distinct.
  /// The parent whose anchors these are, all of them and in the same order, if there is one.
  std::optional<VersionId> twin;
  bool runs_overlap = false;  ///< In that parent.
  Note note{};                ///< The visitor's own. It starts as the twin's.
};

/// An Anchor has a `position`, and `through(run)` gives its copy in the run's version.
template <class Anchor, class Note = std::monostate>
class Descent {
 public:
  using Visited = AnchoredVersion<Anchor, Note>;

  /// The segments must outlive it.
  explicit Descent(const SegmentSet& segments)
      : segments_(segments), waiting_by_segment_(segments.all().size()), is_done_(segments.all().size()) {}

  /// Visits the versions of one segment that have anchors, in order, for as long as `visit` returns true.
  /// Returns false if that did. `open` gives its LeafSource. Call it for each segment, starting them in
  /// order, on any threads.
  template <class Open, class Visit>
  bool walk(std::size_t number, Open open, Visit visit) {
    const DoneSignal signal{*this, number};
    const LeafSource source = open();
    std::vector<Leaf> leaves = source();
    Walk state(segments_, number, await(number));
    for (auto leaf = leaves.begin(); leaf != leaves.end() || !state.is_idle();) {
      const auto visited = state.inherit(leaf != leaves.end() ? leaf->version : VersionId{UINT32_MAX});
      if (leaf != leaves.end() && leaf->version == visited->version) visited->twin.reset();
      for (; leaf != leaves.end() && leaf->version == visited->version; ++leaf)
        visited->anchors.push_back({.position = leaf->offset});
      if (!visited->twin) put_in_order(*visited);
      if (!visited->anchors.empty()) {
        if (!visit(*visited)) return false;
        state.hand_down(visited, [&](WaitingChild waiting) { send(std::move(waiting)); });
      }
      if (leaf == leaves.end() && !leaves.empty()) {
        leaves = source();
        leaf = leaves.begin();
      }
    }
    return true;
  }

  /// Visits all that the candidates lead to, on this thread, taking at most `most` leaves from each subtree.
  template <class Visit>
  bool follow(TextReader& reader, const Subtrees& subtrees, Visit visit, std::uint32_t most = UINT32_MAX) {
    for (std::size_t number = 0; number < segments_.all().size(); ++number) {
      if (!walk(
              number, [&] { return located_leaves(reader, subtrees, number, most); }, visit))
        return false;
    }
    return true;
  }

 private:
  struct WaitingChild {
    VersionId child{};
    std::shared_ptr<const Visited> parent;

    bool operator<(const WaitingChild& other) const { return child > other.child; }
  };

  /// Lets those that wait for a segment go on, however its walk ends.
  struct DoneSignal {
    Descent& descent;
    std::size_t number;

    ~DoneSignal() {
      const std::lock_guard lock(descent.mutex_);
      descent.is_done_[number] = true;
      descent.one_is_done_.notify_all();
    }
  };

  /// The children that wait for their turn in one segment.
  class Walk {
   public:
    Walk(const SegmentSet& segments, std::size_t number, std::vector<WaitingChild> from_earlier)
        : segment_(segments.all()[number].reader()),
          later_(segments.all().subspan(number + 1)),
          waiting_(std::move(from_earlier)) {
      std::make_heap(waiting_.begin(), waiting_.end());
    }

    bool is_idle() const { return waiting_.empty(); }

    /// The next version, but none after `latest`, with what it inherits.
    std::shared_ptr<Visited> inherit(VersionId latest) {
      auto visited =
          std::make_shared<Visited>(Visited{is_idle() ? latest : std::min(latest, waiting_.front().child)});
      for (parents_.clear(); !is_idle() && waiting_.front().child == visited->version; waiting_.pop_back()) {
        std::pop_heap(waiting_.begin(), waiting_.end());
        parents_.push_back(std::move(waiting_.back().parent));
      }
      if (!parents_.empty()) take_anchors(*visited);
      return visited;
    }

    template <class Send>
    void hand_down(const std::shared_ptr<const Visited>& parent, Send send_to_later) {
      children_.clear();
      segment_.children_of(parent->version, children_);
      for (const VersionId child : children_) {
        waiting_.push_back({child, parent});
        std::push_heap(waiting_.begin(), waiting_.end());
      }
      if (!later_.empty()) list_later_children();
      for (auto edge = std::ranges::lower_bound(later_edges_, std::uint64_t{raw(parent->version)} << 32);
           edge != later_edges_.end() && *edge >> 32 == raw(parent->version); ++edge)
        send_to_later(WaitingChild{VersionId{static_cast<std::uint32_t>(*edge)}, parent});
    }

   private:
    void take_anchors(Visited& visited) {
      segment_.read_runs(visited.version, runs_);
      visited.anchors.reserve(parents_.front()->anchors.size());
      const Visited* source = nullptr;
      bool is_twin = true;
      Offset covered = 0;
      for (const StoredRun& run : runs_) {
        const auto parent = std::ranges::find(parents_, run.parent, &Visited::version);
        if (parent == parents_.end()) continue;
        const std::vector<Anchor>& anchors = (*parent)->anchors;
        auto anchor = std::ranges::lower_bound(anchors, run.parent_offset, {}, &Anchor::position);
        const auto is_shared = [&] {
          return anchor != anchors.end() && anchor->position - run.parent_offset < run.shared;
        };
        if (!is_shared()) continue;
        is_twin &= (source == nullptr || source == parent->get()) &&
                   std::cmp_equal(anchor - anchors.begin(), visited.anchors.size());
        visited.runs_overlap |= run.parent_offset < covered;
        source = parent->get();
        covered = run.parent_offset + run.length;
        for (; is_shared(); ++anchor) visited.anchors.push_back(anchor->through(run));
      }
      if (source == nullptr || !is_twin || visited.anchors.size() != source->anchors.size()) return;
      visited.twin = source->version;
      visited.note = source->note;
    }

    void list_later_children() {
      for (const Segment& later : std::exchange(later_, {})) {
        for (const std::uint64_t edge : later.reader().edges_from(segment_)) {
          if (!later.reader().holds(VersionId{static_cast<std::uint32_t>(edge)}))
            throw_damaged("a child lies outside its segment");
          later_edges_.push_back(edge);
        }
      }
      std::ranges::sort(later_edges_);
    }

    const SegmentReader& segment_;
    std::span<const Segment> later_;  // Until their edges are listed.
    std::vector<std::uint64_t> later_edges_;
    std::vector<WaitingChild> waiting_;  // A heap.
    // These three only save allocations.
    std::vector<std::shared_ptr<const Visited>> parents_;
    std::vector<StoredRun> runs_;
    std::vector<VersionId> children_;
  };

  static void put_in_order(Visited& visited) {
    visited.note = {};
    if (!std::ranges::is_sorted(visited.anchors, {}, &Anchor::position))
      std::ranges::stable_sort(visited.anchors, {}, &Anchor::position);
    erase_repeats(visited.anchors, &Anchor::position);
  }

  /// What earlier segments leave to this one.
  std::vector<WaitingChild> await(std::size_t number) {
    const VersionId earliest{segments_.all()[number].reader().header().earliest_parent};
    std::unique_lock lock(mutex_);
    for (std::size_t after = number; after > 0 && segments_.all()[after - 1].end() > earliest; --after)
      one_is_done_.wait(lock, [&] { return is_done_[after - 1]; });
    return std::move(waiting_by_segment_[number]);
  }

  void send(WaitingChild waiting) {
    const std::lock_guard lock(mutex_);
    waiting_by_segment_[segments_.index_of(waiting.child)].push_back(std::move(waiting));
  }

  const SegmentSet& segments_;
  std::mutex mutex_;
  std::condition_variable one_is_done_;
  std::vector<std::vector<WaitingChild>> waiting_by_segment_;
  std::vector<bool> is_done_;
};

}  // namespace stoa
