#include "gitbridge/history/ancestry.hpp"

namespace stoa::git {

bool Ancestry::has(CommitId commit) {
  // Looking at one interval of descendants costs as much as marking this many commits.
  constexpr std::size_t commits_per_interval = 32;
  if (!is_marked_.empty()) return is_marked_[raw(commit)];
  if (graph_.level(commit) > graph_.level(tip_) || contains(others_, graph_.preorder(commit))) return false;
  std::optional<Intervals> later = graph_.descendants_within(
      /*most_intervals=*/16 + graph_.level(tip_) / commits_per_interval, commit, graph_.preorder(tip_));
  if (!later) {
    mark_ancestors();
    return is_marked_[raw(commit)];
  }
  if (contains(*later, graph_.preorder(tip_))) return true;
  later->insert(later->end(), others_.begin(), others_.end());
  others_ = union_of(std::move(*later));
  return false;
}

void Ancestry::mark_ancestors() {
  is_marked_.resize(graph_.size());
  is_marked_[raw(tip_)] = true;
  for (std::vector<CommitId> open = {tip_}; !open.empty();) {
    const CommitId commit = open.back();
    open.pop_back();
    for (const CommitId parent : graph_.parents(commit)) {
      if (raw(parent) >= graph_.size()) throw_damaged("a commit has a parent that the index lacks");
      if (is_marked_[raw(parent)]) continue;
      is_marked_[raw(parent)] = true;
      open.push_back(parent);
    }
  }
}

}  // namespace stoa::git
