// The merge bases of many pairs of commits: the common ancestors that lie below no other.
//
// Both commits of a pair hand a colour down to their parents, highest level first. A commit that gets both
// colours is a base, and makes all below it stale. No further base can come once either colour is left only
// on stale commits. That is git's way, but here each colour is a bit of a word, so 64 pairs share one walk.
//
// With topic T forked from B, and main M some commits past B: M's colour comes down to B, where T's waits. B
// is the base, and only stale commits are left.
//
// A batch costs the commits between its newest pair and its oldest base, so pairs that lie near each other
// should come together.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/bytes.hpp"
#include "base/ids.hpp"
#include "gitbridge/history/commit.hpp"

namespace stoa::git {

using CommitPair = std::pair<CommitId, CommitId>;

/// Finds merge bases in any graph that has `parents(commit)`, and a `level(commit)` that is higher than those
/// of the commit's parents.
template <class AnyGraph>
class MergeBaseWalk {
 public:
  /// The graph must outlive the walk.
  explicit MergeBaseWalk(const AnyGraph& graph) : graph_(graph) {}

  /// Calls `found` with the index of a pair and a base, once for each base of each pair. The bases of one
  /// pair come highest level first. Throws Error (damaged_index) if the levels are wrong.
  template <class Found>
  void run(std::span<const CommitPair> pairs, Found found) {
    for (std::size_t first = 0; first < pairs.size(); first += batch_size) {
      for (std::size_t pair = 0; pair < std::min(batch_size, pairs.size() - first); ++pair) {
        push({.key = key_of(pairs[first + pair].first), .one = Bits{1} << pair});
        push({.key = key_of(pairs[first + pair].second), .other = Bits{1} << pair});
      }
      for (drop_settled_pairs(); !waiting_.empty(); drop_settled_pairs()) {
        // Dropping passes over the whole heap, so as many steps are taken in between as the heap has entries.
        // Eight more keep a tiny heap from being passed over at nearly every step.
        for (std::size_t steps = waiting_.size() + 8; steps > 0 && !waiting_.empty(); --steps)
          step([&](std::size_t pair, CommitId base) { found(first + pair, base); });
      }
    }
  }

 private:
  using Bits = std::uint64_t;
  static constexpr std::size_t batch_size = 64;  // Each pair of a batch has one of the bits.

  /// The colours that are handed to one commit. Bit k of each word belongs to the batch's pair k.
  struct Paint {
    std::uint64_t key = 0;  // It holds the commit's level above its id.
    Bits one = 0;           // The pair's first commit is this one or descends from it.
    Bits other = 0;         // The same holds for its second commit.
    Bits stale = 0;         // The commit lies below a base of the pair.

    bool operator<(const Paint& paint) const { return key < paint.key; }
  };

  std::uint64_t key_of(CommitId commit) const {
    return std::uint64_t{graph_.level(commit)} << 32 | raw(commit);
  }

  void push(const Paint& paint) {
    waiting_.push_back(paint);
    std::push_heap(waiting_.begin(), waiting_.end());
  }

  /// Takes the highest commit that waits, reports it to the pairs whose base it is, and colours its parents.
  template <class Found>
  void step(Found found) {
    // All its children are higher and have had their steps, so this gathers all the paint that it will get.
    Paint all{.key = waiting_.front().key};
    while (!waiting_.empty() && waiting_.front().key == all.key) {
      all.one |= waiting_.front().one;
      all.other |= waiting_.front().other;
      all.stale |= waiting_.front().stale;
      std::pop_heap(waiting_.begin(), waiting_.end());
      waiting_.pop_back();
    }
    const CommitId commit{static_cast<std::uint32_t>(all.key)};
    for (Bits bases = all.one & all.other & ~all.stale; bases != 0; bases &= bases - 1)
      found(static_cast<std::size_t>(std::countr_zero(bases)), commit);
    for (const CommitId parent : graph_.parents(commit)) {
      const std::uint64_t key = key_of(parent);
      // Without this check, a damaged index could send the walk round in circles.
      if (key >= all.key) throw_damaged("a commit lies above its child");
      push({.key = key, .one = all.one, .other = all.other, .stale = all.one & all.other});
    }
  }

  /// Takes the colours of the pairs that can have no further base off the heap, and the entries left blank.
  void drop_settled_pairs() {
    Bits one = 0;
    Bits other = 0;
    for (const Paint& paint : waiting_) {
      one |= paint.one & ~paint.stale;
      other |= paint.other & ~paint.stale;
    }
    // A further base needs both colours from commits that are not stale.
    const Bits unsettled = one & other;
    for (Paint& paint : waiting_) {
      paint.one &= unsettled;
      paint.other &= unsettled;
    }
    std::erase_if(waiting_, [](const Paint& paint) { return (paint.one | paint.other) == 0; });
    std::make_heap(waiting_.begin(), waiting_.end());
  }

  const AnyGraph& graph_;
  std::vector<Paint> waiting_;  // It is a heap, in which a commit may stand more than once.
};

}  // namespace stoa::git
