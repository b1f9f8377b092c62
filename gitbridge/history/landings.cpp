#include "gitbridge/history/landings.hpp"

#include <set>

namespace stoa::git {

std::optional<CommitId> Landings::of(CommitId commit) {
  // Finding the children of one commit costs as much as marking this many.
  constexpr std::size_t commits_per_step = 16;
  std::set<std::pair<std::uint32_t, CommitId>> open = {{graph_.level(commit), commit}};
  for (; landings_.empty() && !open.empty(); open.erase(open.begin())) {
    const auto [level, next] = *open.begin();
    if (graph_.subtree(next).contains(graph_.preorder(tip_))) return next;
    if (level >= graph_.level(tip_)) break;
    for (const CommitId child : graph_.children(next)) open.emplace(graph_.level(child), child);
    ++steps_;
    if (steps_ * commits_per_step > graph_.size()) mark_all();
  }
  if (landings_.empty() || landings_[raw(commit)] == no_commit) return std::nullopt;
  return landings_[raw(commit)];
}

void Landings::mark_all() {
  const CommitGraph graph = graph_.load();
  landings_.assign(graph.size(), no_commit);
  std::vector<CommitId> first_parents = {tip_};
  while (!graph.parents(first_parents.back()).empty() && first_parents.size() <= graph.size())
    first_parents.push_back(graph.parents(first_parents.back()).front());
  std::vector<CommitId> open;
  for (auto landing = first_parents.rbegin(); landing != first_parents.rend(); ++landing) {
    for (open.push_back(*landing); !open.empty();) {
      const CommitId commit = open.back();
      open.pop_back();
      if (landings_[raw(commit)] != no_commit) continue;
      landings_[raw(commit)] = *landing;
      open.insert(open.end(), graph.parents(commit).begin(), graph.parents(commit).end());
    }
  }
}

}  // namespace stoa::git
