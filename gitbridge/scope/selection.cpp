#include "gitbridge/scope/selection.hpp"

namespace stoa::git {

Selection::Selection(const Snapshot& snapshot, const ResolvedScope& scope)
    : Order(snapshot.state.date_order()),
      graph_(&snapshot.state.graph()),
      is_everything_(!scope.listed && scope.from_refs && !scope.first_parent),
      has_all_ancestors_(!scope.listed && scope.excluded.empty()) {
  if (is_everything_) return;
  const History& history = snapshot.history;
  Order& order = *this;
  if (scope.listed) {
    order = Order(history.find_commits(*scope.listed), *graph_);
    return;
  }
  tips_ = scope.from_refs ? snapshot.state.tips() : history.find_commits(scope.included);
  const CommitGraph graph = graph_->load();
  std::vector<bool> chosen = graph.reachable(*tips_, scope.first_parent);
  const std::vector<bool> excluded = graph.reachable(history.find_commits(scope.excluded));
  for (std::size_t commit = 0; commit < chosen.size(); ++commit)
    chosen[commit] = chosen[commit] && !excluded[commit];
  order = Order(graph.date_order(*tips_, chosen), *graph_);
}

}  // namespace stoa::git
