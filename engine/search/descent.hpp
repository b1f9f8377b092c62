// Hands the leaves that a search found down to the versions that share them.
//
// A leaf stands for a position in the version that owns it, and for every position that was copied from there
// without an edit nearby. An *anchor* is one of those positions. Parents have smaller ids than their
// children, so visiting the versions in order brings each one all its anchors before its turn. The cost is
// one step (inheritance.hpp) for each child of a version with anchors.
//
// If version 0 owns a leaf at 100, and version 1 inserts 7 bytes before it, the anchor comes to 1 at 107. If
// version 2 owns that position, as it has an edit just after, the anchor stops there: 2 has a leaf of its
// own.
//
// Segments are walked side by side. One whose versions have parents in earlier segments waits for those.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "base/sorting.hpp"
#include "engine/search/inheritance.hpp"
#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

/// Anchors and notes are as for an Inheritance.
template <class Anchor, class Note = std::monostate>
class Descent {
 public:
  using Visited = AnchoredVersion<Anchor, Note>;

  /// If `only` has any versions, which must be sorted, nothing is handed down to others. It and the segments
  /// must outlive the descent.
  explicit Descent(const SegmentSet& segments, std::span<const VersionId> only = {})
      : segments_(segments),
        only_(only),
        waiting_by_segment_(segments.all().size()),
        is_done_(segments.all().size()) {}

  /// Stands in for the walk of a segment that has no version to visit.
  void skip(std::size_t number) { const DoneSignal signal{*this, number}; }

  /// Visits the versions of one segment that have anchors, in order, for as long as `visit` returns true.
  /// Returns false if that did. `open` gives its LeafSource. Call it for each segment, starting them in
  /// order, on any threads.
  template <class Open, class Visit>
  bool walk(std::size_t number, Open open, Visit visit) {
    return walk(number, open, visit, [](const Leaf& leaf) { return Anchor{.position = leaf.offset}; });
  }

  /// Does the same, with a function that makes the anchor of a leaf.
  template <class Open, class Visit, class AnchorAt>
  bool walk(std::size_t number, Open open, Visit visit, AnchorAt anchor_at) {
    const DoneSignal signal{*this, number};
    const LeafSource source = open();
    std::vector<Leaf> leaves = source();
    Walk state(segments_, number, only_, await(number));
    for (auto leaf = leaves.begin(); leaf != leaves.end() || !state.is_idle();) {
      Visited& visited = state.inherit(leaf != leaves.end() ? leaf->version : VersionId{UINT32_MAX});
      if (leaf != leaves.end() && leaf->version == visited.version) visited.twin.reset();
      const std::size_t inherited = visited.anchors.size();
      for (; leaf != leaves.end() && leaf->version == visited.version; ++leaf)
        visited.anchors.push_back(anchor_at(*leaf));
      if (!visited.twin) put_in_order(visited, inherited);
      if (!visited.anchors.empty() && !visit(visited)) return false;
      state.hand_down([&](ForeignParent parent) { send(std::move(parent)); });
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
  /// A version whose child lies in a later segment.
  struct ForeignParent {
    VersionId child{};
    std::shared_ptr<const Visited> visited;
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
    Walk(const SegmentSet& segments, std::size_t number, std::span<const VersionId> only,
         std::vector<ForeignParent> foreign)
        : segment_(segments.all()[number].reader()),
          later_(segments.all().subspan(number + 1)),
          only_(only),
          foreign_(std::move(foreign)) {
      for (const ForeignParent& parent : foreign_) waiting_.push_back({parent.child, parent.visited.get()});
      std::make_heap(waiting_.begin(), waiting_.end());
    }

    bool is_idle() const { return waiting_.empty(); }

    /// Returns the next version, but none after `latest`, with what it inherits. hand_down() must follow.
    Visited& inherit(VersionId latest) {
      if (spare_.empty()) spare_.push_back(&slots_.emplace_back());
      current_ = spare_.back();
      spare_.pop_back();
      Visited& visited = current_->visited;
      visited.version = is_idle() ? latest : std::min(latest, waiting_.front().child);
      visited.twin.reset();
      record_.emplace(segment_.record(visited.version));
      for (parents_.clear(); !is_idle() && waiting_.front().child == visited.version; waiting_.pop_back()) {
        std::pop_heap(waiting_.begin(), waiting_.end());
        parents_.push_back(waiting_.back());
      }
      for (const WaitingChild& parent : parents_) inheritance_.add_parent(*parent.parent);
      inheritance_.pass_to(*record_, visited);
      for (const WaitingChild& parent : parents_) {
        if (parent.slot == nullptr) continue;
        --parent.slot->children_left;
        if (parent.slot->children_left == 0) recycle(*parent.slot);
      }
      return visited;
    }

    /// Puts the children of that version in line, unless it has no anchors.
    template <class Send>
    void hand_down(Send send_to_later) {
      const Visited& parent = current_->visited;
      children_.clear();
      if (!parent.anchors.empty() && record_) {
        record_->children(segment_.end(), children_);
        if (!only_.empty()) std::erase_if(children_, [&](VersionId child) { return !may_enter(child); });
        send_to_later_segments(parent, send_to_later);
      }
      for (const VersionId child : children_) {
        waiting_.push_back({child, &parent, current_});
        std::push_heap(waiting_.begin(), waiting_.end());
      }
      current_->children_left = children_.size();
      if (children_.empty()) recycle(*current_);
    }

   private:
    /// Room for a version until its last child has had its turn. It then serves another, with its memory.
    struct Slot {
      Visited visited;
      std::size_t children_left = 0;
    };
    struct WaitingChild {
      VersionId child{};
      const Visited* parent = nullptr;
      Slot* slot = nullptr;  ///< It is null for a parent in an earlier segment.

      bool operator<(const WaitingChild& other) const { return child > other.child; }
    };

    bool may_enter(VersionId version) const {
      return only_.empty() || std::ranges::binary_search(only_, version);
    }

    void recycle(Slot& slot) {
      slot.visited.anchors.clear();
      spare_.push_back(&slot);
    }

    template <class Send>
    void send_to_later_segments(const Visited& parent, Send send) {
      if (!later_.empty()) list_later_children();
      std::shared_ptr<const Visited> copy;
      for (auto edge = std::ranges::lower_bound(later_edges_, std::uint64_t{raw(parent.version)} << 32);
           edge != later_edges_.end() && *edge >> 32 == raw(parent.version); ++edge) {
        const VersionId child{static_cast<std::uint32_t>(*edge)};
        if (!may_enter(child)) continue;
        if (!copy) copy = std::make_shared<const Visited>(parent);
        send(ForeignParent{child, copy});
      }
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
    std::span<const Segment> later_;  // It is emptied once their edges are listed.
    std::vector<std::uint64_t> later_edges_;
    std::span<const VersionId> only_;
    std::vector<ForeignParent> foreign_;
    std::vector<WaitingChild> waiting_;  // It is a heap.
    std::deque<Slot> slots_;
    std::vector<Slot*> spare_;
    // These are of the version whose turn it is.
    Slot* current_ = nullptr;
    std::optional<Record> record_;
    std::vector<WaitingChild> parents_;
    std::vector<VersionId> children_;
    Inheritance<Anchor, Note> inheritance_;
  };

  /// Sorts the anchors of a version that is no twin. The `inherited` ones come first, and then its leaves.
  static void put_in_order(Visited& visited, std::size_t inherited) {
    visited.note = {};
    std::vector<Anchor>& anchors = visited.anchors;
    const auto leaves = anchors.begin() + static_cast<std::ptrdiff_t>(inherited);
    // Only the leaves of a scan can be out of order among themselves.
    if (!std::ranges::is_sorted(leaves, anchors.end(), {}, &Anchor::position))
      std::ranges::stable_sort(leaves, anchors.end(), {}, &Anchor::position);
    std::ranges::inplace_merge(anchors, leaves, {}, &Anchor::position);
    erase_repeats(anchors, &Anchor::position);
  }

  /// Waits for the earlier segments that hold parents, and returns what they leave to this one.
  std::vector<ForeignParent> await(std::size_t number) {
    const VersionId earliest{segments_.all()[number].reader().header().earliest_parent};
    std::unique_lock lock(mutex_);
    for (std::size_t after = number; after > 0 && segments_.all()[after - 1].end() > earliest; --after)
      one_is_done_.wait(lock, [&] { return is_done_[after - 1]; });
    return std::move(waiting_by_segment_[number]);
  }

  void send(ForeignParent parent) {
    const std::lock_guard lock(mutex_);
    waiting_by_segment_[segments_.index_of(parent.child)].push_back(std::move(parent));
  }

  const SegmentSet& segments_;
  std::span<const VersionId> only_;
  std::mutex mutex_;
  std::condition_variable one_is_done_;
  std::vector<std::vector<ForeignParent>> waiting_by_segment_;
  std::vector<bool> is_done_;
};

}  // namespace stoa
