#include "gitbridge/pickaxe/log_order.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

/// Returns all commits of the scope in this order.
std::vector<CommitId> listing(const ScopedSnapshot& scoped, const ResolvedScope& scope, LogOrder order) {
  const std::optional<std::vector<CommitId>>& tips = scoped.selection().tips();
  if (order == LogOrder::walk && tips) return scoped.graph().load().walk_order(*tips, scope.first_parent);
  Arguments option;
  if (order != LogOrder::walk) option = {order == LogOrder::topo ? "--topo-order" : "--author-date-order"};
  return scoped.snapshot().history.find_commits(scope.list_with_git(option));
}

std::vector<CommitId> sorted_by(const Order& order, const Graph& graph, std::vector<CommitId> commits) {
  struct Ranked {
    std::uint32_t rank;
    CommitId commit;
  };
  std::vector<Ranked> ranked;
  ranked.reserve(commits.size());
  for (const CommitId commit : commits) ranked.push_back({order.rank_at(graph.preorder(commit)), commit});
  std::ranges::sort(ranked, {}, &Ranked::rank);
  std::ranges::transform(ranked, commits.begin(), &Ranked::commit);
  return commits;
}

}  // namespace

std::vector<CommitId> in_log_order(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                   std::vector<CommitId> commits, LogOrder order) {
  if (order == LogOrder::date || commits.size() < 2)
    return sorted_by(scoped.selection(), scoped.graph(), std::move(commits));
  if (order == LogOrder::walk && scope.from_refs && !scope.first_parent)
    return sorted_by(scoped.snapshot().state.walk_order(), scoped.graph(), std::move(commits));
  std::vector<bool> wanted(scoped.graph().size());
  for (const CommitId commit : commits) wanted[raw(commit)] = true;
  std::vector<CommitId> ordered = listing(scoped, scope, order);
  std::erase_if(ordered, [&](CommitId commit) { return !wanted[raw(commit)]; });
  return ordered;
}

}  // namespace stoa::git
