#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/scope/resolved_scope.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// The commits of a scope, in date order. The default scope is read from the index as it is stored, and any
/// other takes a step for each commit.
class Selection : public Order {
 public:
  /// Commits that the snapshot lacks are left out. It must outlive the selection.
  Selection(const Snapshot& snapshot, const ResolvedScope& scope);

  /// Returns whether it is the default scope, which may be taken to hold every blob.
  bool is_everything() const { return is_everything_; }
  /// Returns whether it is known to hold all that its commits descend from, or all along first parents.
  bool has_all_ancestors() const { return has_all_ancestors_; }
  /// Returns `unranked` for a commit that is not selected.
  std::uint32_t rank_of(CommitId commit) const { return rank_at(graph_->preorder(commit)); }

  /// Returns where a walk starts, in git's order. There is nothing for the default scope, or if git did the
  /// walk.
  const std::optional<std::vector<CommitId>>& tips() const { return tips_; }

 private:
  const Graph* graph_ = nullptr;
  bool is_everything_ = false;
  bool has_all_ancestors_ = false;
  std::optional<std::vector<CommitId>> tips_;
};

}  // namespace stoa::git
