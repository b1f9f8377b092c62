#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/query/resolved_scope.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// The commits of a scope, in date order. A commit's *rank* is its index in that order, and its *preorder
/// number* is its index in the preorder of the first-parent tree. The default scope is read from the index as
/// it is stored.
class Selection {
 public:
  static constexpr std::uint32_t unselected = State::unranked;

  /// Commits that the snapshot lacks are left out. It must outlive the selection.
  Selection(const Snapshot& snapshot, const ResolvedScope& scope);

  /// Whether it is the default scope, which may be taken to hold every blob.
  bool is_everything() const { return !listed_; }
  std::uint32_t size() const {
    return listed_ ? static_cast<std::uint32_t>(commits_.size()) : state_->ranked().size();
  }
  CommitId commit(std::uint32_t rank) const { return listed_ ? commits_[rank] : state_->ranked()[rank]; }
  std::uint32_t rank_at(std::uint32_t preorder) const {
    return listed_ ? ranks_[preorder] : state_->ranks()[preorder];
  }
  std::uint32_t rank_of(CommitId commit) const { return rank_at(state_->subtree(commit).begin); }
  /// The rank at every preorder number.
  std::vector<std::uint32_t> ranks() const { return listed_ ? ranks_ : state_->ranks().all(); }
  bool has_any_in(Interval preorders) const;
  /// Where a walk starts, in git's order. Nothing if git did the walk.
  const std::optional<std::vector<CommitId>>& tips() const { return tips_; }

 private:
  void list(std::vector<CommitId> commits);

  const State* state_ = nullptr;
  bool listed_ = false;
  std::optional<std::vector<CommitId>> tips_;
  std::vector<CommitId> commits_;
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> selected_before_;  // By preorder number.
};

}  // namespace stoa::git
