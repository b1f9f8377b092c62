// How a few new commits and moved refs change the order of a million, without a look at the others.
//
// Both of git's orders take the newest commit from a queue, and then add its parents. Call the oldest date
// taken so far a commit's *floor*. Floors only fall along the list, so the list is a row of *groups* with one
// floor each, most of a single commit. And a floor depends on the children alone: it is the commit's own date
// or that of the child that puts it in the queue, whichever is older. So a change is followed from child to
// parent only for as long as it moves a floor, and only the groups that it touches are queued again.
//
// Say A (at 10 o'clock) is the parent of B (12), and a new child of B is dated 11. In date order B must wait
// for it, so B's floor falls to 11. A's stays 10, and there the change ends. Group 12 loses B, and group 11
// gains the child and B.
//
// Within a group, ties go to the commit that was queued first. That depends on the order of the children, so
// if a group's order changes, those of its parents are queued again as well.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/history/graph.hpp"
#include "gitbridge/history/order.hpp"

namespace stoa::git {

/// Names the order of CommitGraph::date_order() or that of CommitGraph::walk_order().
enum class OrderKind { date, walk };

/// Compares the tips of today with those from which the frozen orders were made.
class TipChanges {
 public:
  /// Neither list may name a commit twice, and `now` must outlive this object. All ids must be below
  /// `commits`.
  TipChanges(std::span<const CommitId> frozen, std::span<const CommitId> now, std::uint32_t commits);

  std::span<const CommitId> now() const { return now_; }
  bool is_tip(CommitId commit) const { return is_tip_.at(raw(commit)); }
  /// Returns the tips that came, went, or changed their place among the others, sorted by id.
  const std::vector<CommitId>& changed() const { return changed_; }

 private:
  std::span<const CommitId> now_;
  std::vector<bool> is_tip_;
  std::vector<CommitId> changed_;
};

/// Returns the patch that turns a frozen order into that of today's tips. Returns nothing if it would have to
/// look at more than about `budget` commits. `graph` must have both layers.
std::optional<OrderPatch> reorder(OrderKind kind, const FrozenOrder& frozen, const Graph& graph,
                                  const TipChanges& tips, std::size_t budget);

}  // namespace stoa::git
