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

/// A graph has `parents(commit)`, and a `level(commit)` that is higher than those of its parents.
template <class AnyGraph>
class MergeBaseWalk {
 public:
  /// The graph must outlive it.
  explicit MergeBaseWalk(const AnyGraph& graph) : graph_(graph) {}

  /// Calls `found` with the index of a pair and one of its bases, for all of them.
  template <class Found>
  void run(std::span<const CommitPair> pairs, Found found) {
    for (std::size_t first = 0; first < pairs.size(); first += batch_size) {
      for (std::size_t pair = 0; pair < std::min(batch_size, pairs.size() - first); ++pair) {
        push({key_of(pairs[first + pair].first), Bits{1} << pair, 0, 0});
        push({key_of(pairs[first + pair].second), 0, Bits{1} << pair, 0});
      }
      while (drop_settled_pairs()) {
        for (std::size_t steps = waiting_.size() + 8; steps > 0 && !waiting_.empty(); --steps)
          step([&](std::size_t pair, CommitId base) { found(first + pair, base); });
      }
    }
  }

 private:
  using Bits = std::uint64_t;
  static constexpr std::size_t batch_size = 64;

  struct Paint {
    std::uint64_t key;  // The level, and then the commit.
    Bits one;
    Bits other;
    Bits stale;

    bool operator<(const Paint& paint) const { return key < paint.key; }
  };

  std::uint64_t key_of(CommitId commit) const {
    return std::uint64_t{graph_.level(commit)} << 32 | raw(commit);
  }

  void push(const Paint& paint) {
    waiting_.push_back(paint);
    std::push_heap(waiting_.begin(), waiting_.end());
  }

  template <class Found>
  void step(Found found) {
    Paint all{waiting_.front().key, 0, 0, 0};
    for (; !waiting_.empty() && waiting_.front().key == all.key; waiting_.pop_back()) {
      const Paint& more = waiting_.front();
      all = {all.key, all.one | more.one, all.other | more.other, all.stale | more.stale};
      std::pop_heap(waiting_.begin(), waiting_.end());
    }
    const CommitId commit{static_cast<std::uint32_t>(all.key)};
    for (Bits bases = all.one & all.other & ~all.stale; bases != 0; bases &= bases - 1)
      found(static_cast<std::size_t>(std::countr_zero(bases)), commit);
    for (const CommitId parent : graph_.parents(commit)) {
      const std::uint64_t key = key_of(parent);
      if (key >= all.key) throw_damaged("a commit lies above its child");
      push({key, all.one, all.other, all.one & all.other});
    }
  }

  /// Returns whether any pair may have a further base.
  bool drop_settled_pairs() {
    Bits one = 0;
    Bits other = 0;
    for (const Paint& paint : waiting_) {
      one |= paint.one & ~paint.stale;
      other |= paint.other & ~paint.stale;
    }
    std::erase_if(waiting_,
                  [&](const Paint& paint) { return ((paint.one | paint.other) & one & other) == 0; });
    for (Paint& paint : waiting_)
      paint = {paint.key, paint.one & one & other, paint.other & one & other, paint.stale};
    std::make_heap(waiting_.begin(), waiting_.end());
    return !waiting_.empty();
  }

  const AnyGraph& graph_;
  std::vector<Paint> waiting_;  // A heap, in which a commit may stand more than once.
};

}  // namespace stoa::git
