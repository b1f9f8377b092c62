#include "gitbridge/scope/selection.hpp"

#include <algorithm>

#include "base/ids.hpp"
#include "gitbridge/scope/author_filter.hpp"

namespace stoa::git {
namespace {

/// Returns whether a chosen commit is the parent of one that is not, as happens where a clock was wrong.
bool has_child_left_out(const CommitGraph& graph, const std::vector<bool>& chosen) {
  for (CommitId commit{}; raw(commit) < graph.size(); commit = successor(commit)) {
    if (!chosen[raw(commit)] &&
        std::ranges::any_of(graph.parents(commit), [&](CommitId parent) { return chosen[raw(parent)]; }))
      return true;
  }
  return false;
}

}  // namespace

Selection::Selection(const Repository& repository, const Snapshot& snapshot, const ResolvedScope& scope)
    : Order(snapshot.state.date_order()),
      snapshot_(&snapshot),
      graph_(&snapshot.state.graph()),
      from_refs_(scope.from_refs),
      first_parent_(scope.first_parent),
      has_all_ancestors_(!scope.listed && scope.excluded.empty() && scope.authors.empty() && !scope.since &&
                         !scope.until) {
  is_everything_ = has_all_ancestors_ && from_refs_ && !first_parent_;
  if (is_everything_) return;
  Order& order = *this;
  if (scope.listed) {
    order = Order(snapshot.history.find_commits(*scope.listed), *graph_);
    return;
  }
  tips_ = from_refs_ ? snapshot.state.tips() : snapshot.history.find_commits(scope.included);
  const bool walks_all = from_refs_ && !first_parent_ && !scope.since && !scope.until;
  std::vector<CommitId> commits = walks_all ? snapshot.state.date_order().all() : walk(*tips_, scope);
  // git filters by author after it has sorted, and by date before.
  if (!scope.authors.empty()) keep_by_authors(commits, scope.authors, repository, snapshot);
  order = Order(commits, *graph_);
}

std::vector<CommitId> Selection::walk(const std::vector<CommitId>& tips, const ResolvedScope& scope) const {
  const CommitGraph graph = graph_->load();
  std::vector<bool> chosen = graph.reachable(tips, first_parent_, scope.since.value_or(INT64_MIN));
  const std::vector<bool> excluded = graph.reachable(snapshot_->history.find_commits(scope.excluded));
  for (std::uint32_t commit = 0; commit < chosen.size(); ++commit) {
    if (excluded[commit] || graph.times[commit] > scope.until.value_or(INT64_MAX)) chosen[commit] = false;
  }
  // A commit waits only for its children. If those that are left out delay none of the others, the stored
  // order holds.
  if (from_refs_ && !first_parent_ && scope.excluded.empty() && !scope.until &&
      !has_child_left_out(graph, chosen)) {
    std::vector<CommitId> commits = snapshot_->state.date_order().all();
    std::erase_if(commits, [&](CommitId commit) { return !chosen[raw(commit)]; });
    return commits;
  }
  // Below a commit that is too new, any other may be the first of its line. git takes them as its walk meets
  // them.
  return graph.date_order(scope.until ? graph.walk_order(tips, first_parent_) : tips, chosen);
}

const SparseOrder& Selection::with_ancestors() const {
  if (with_ancestors_) return *with_ancestors_;
  if (has_all_ancestors_) return with_ancestors_.emplace(SparseOrder{*this});
  const CommitGraph graph = graph_->load();
  const std::vector<CommitId> selected = all();
  std::vector<bool> reached = graph.reachable(selected, first_parent_);
  if (!from_refs_ || !tips_)
    return with_ancestors_.emplace(SparseOrder{{graph.date_order(selected, reached), *graph_}});
  // What the refs reach is stored in date order, which spares the sorting.
  return with_ancestors_.emplace(SparseOrder{snapshot_->state.date_order(), std::move(reached)});
}

}  // namespace stoa::git
