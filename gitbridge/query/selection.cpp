#include "gitbridge/query/selection.hpp"

#include <cassert>
#include <utility>

namespace stoa::git {

Selection::Selection(const Snapshot& snapshot, const ResolvedScope& scope) : state_(&snapshot.state) {
  const History& history = snapshot.history;
  if (scope.listed) {
    list(history.find_commits(*scope.listed));
    return;
  }
  tips_ = scope.from_refs ? state_->tips() : history.find_commits(scope.included);
  if (scope.from_refs && !scope.first_parent) return;

  const CommitGraph graph = state_->graph();
  std::vector<bool> chosen = graph.reachable(*tips_, scope.first_parent);
  const std::vector<bool> excluded = graph.reachable(history.find_commits(scope.excluded));
  for (std::size_t commit = 0; commit < chosen.size(); ++commit)
    chosen[commit] = chosen[commit] && !excluded[commit];
  list(graph.date_order(*tips_, chosen));
}

void Selection::list(std::vector<CommitId> commits) {
  listed_ = true;
  commits_ = std::move(commits);
  ranks_.assign(state_->commits(), unselected);
  for (std::uint32_t rank = 0; rank < commits_.size(); ++rank)
    ranks_[state_->subtree(commits_[rank]).begin] = rank;
  selected_before_ = {0};
  for (const std::uint32_t rank : ranks_)
    selected_before_.push_back(selected_before_.back() + (rank != unselected ? 1 : 0));
}

bool Selection::has_any_in(Interval preorders) const {
  assert(preorders.begin <= preorders.end && preorders.end <= state_->commits());
  if (listed_) return selected_before_[preorders.end] > selected_before_[preorders.begin];
  for (std::uint32_t preorder = preorders.begin; preorder < preorders.end; ++preorder) {
    if (rank_at(preorder) != unselected) return true;
  }
  return false;
}

}  // namespace stoa::git
