#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/scope/resolved_scope.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// Some commits in date order, whose ranks may have gaps.
struct SparseOrder {
  Order order;
  std::vector<bool> is_listed;  ///< It tells by id which commits of the order count. If it is empty, all do.

  /// Returns `unranked` for a commit that is not listed.
  std::uint32_t rank_of(CommitId commit, const Graph& graph) const {
    const std::uint32_t preorder = graph.preorder(commit);
    return is_listed.empty() || is_listed[raw(commit)] ? order.rank_at(preorder) : unranked;
  }
};

/// The commits of a scope, in date order. The default scope is read from the index as it is stored, and any
/// other takes a step for each commit.
class Selection : public Order {
 public:
  /// Commits that the snapshot lacks are left out. It must outlive the selection.
  Selection(const Repository& repository, const Snapshot& snapshot, const ResolvedScope& scope);

  /// Returns whether it is the default scope, which may be taken to hold every blob.
  bool is_everything() const { return is_everything_; }
  /// Returns whether it is known to be the same as with_ancestors().
  bool has_all_ancestors() const { return has_all_ancestors_; }
  /// Returns the selected commits and their ancestors, or only those along first parents, in date order. The
  /// first call may take a step for each commit, and must not run beside another.
  const SparseOrder& with_ancestors() const;
  /// Returns `unranked` for a commit that is not selected.
  std::uint32_t rank_of(CommitId commit) const { return rank_at(graph_->preorder(commit)); }

  /// Returns where a walk starts, in git's order. There is nothing for the default scope, or if git did the
  /// walk.
  const std::optional<std::vector<CommitId>>& tips() const { return tips_; }

 private:
  /// Returns what the tips reach and the dates leave, in date order.
  std::vector<CommitId> walk(const std::vector<CommitId>& tips, const ResolvedScope& scope) const;

  const Snapshot* snapshot_ = nullptr;
  const Graph* graph_ = nullptr;
  bool from_refs_ = false;
  bool first_parent_ = false;
  bool is_everything_ = false;
  bool has_all_ancestors_ = false;
  std::optional<std::vector<CommitId>> tips_;
  mutable std::optional<SparseOrder> with_ancestors_;
};

}  // namespace stoa::git
