#include "gitbridge/query/log.hpp"

#include <algorithm>
#include <map>

#include "engine/sorting.hpp"
#include "gitbridge/query/blob_search.hpp"
#include "gitbridge/query/holdings.hpp"

namespace stoa::git {
namespace {

std::int64_t count_without_overlaps(const BlobHits& hits) {
  std::int64_t count = 0;
  Offset reached = 0;
  for (const BlobHit& hit : hits) {
    if (hit.offset < reached) continue;
    ++count;
    reached = hit.offset + hit.length;
  }
  return count;
}

/// The merges whose occurrences differ from some parent's, told by a sum of hashes of paths and counts.
void add_differing_merges(const State& state, const CommitGraph& graph, std::vector<std::uint64_t> steps,
                          std::vector<CommitId>& commits) {
  for (std::size_t place = 1; place < steps.size(); ++place) steps[place] += steps[place - 1];
  const auto sum_at = [&](CommitId commit) { return steps[state.subtree(commit).begin]; };
  for (std::uint32_t number = 0; number < graph.size(); ++number) {
    const CommitId commit{number};
    if (graph.parents(commit).size() > 1 && std::ranges::any_of(graph.parents(commit), [&](CommitId parent) {
          return sum_at(parent) != sum_at(commit);
        })) {
      commits.push_back(commit);
    }
  }
}

std::size_t erase_unreadable(std::vector<CommitId>& commits, const Area& area) {
  const Snapshot& snapshot = area.snapshot();
  if (snapshot.state.header().lacks_objects == 0) return 0;
  const StateDraft state = snapshot.state.draft();
  std::vector<bool> unreadable(state.graph.size());
  for (const MissingTree& tree : state.missing_trees) unreadable[raw(tree.first)] = true;
  for (const Event& event : snapshot.history.all_events()) {
    if (state.blobs[raw(event.blob)].kind() == BlobKind::missing && area.has_path(event.path))
      unreadable[raw(event.commit)] = true;
  }
  return std::erase_if(commits, [&](CommitId commit) { return unreadable[raw(commit)]; });
}

std::vector<CommitId> listing(Index& index, const Scope& scope, const Selection& selection, LogOrder order) {
  if (order == LogOrder::walk && selection.tips())
    return index.snapshot().state.graph().walk_order(*selection.tips(), scope.first_parent);
  Arguments option;
  if (order != LogOrder::walk) option = {order == LogOrder::topo ? "--topo-order" : "--author-date-order"};
  std::vector<CommitId> listed;
  for (const ObjectId& name : list_with_git(scope, option)) {
    if (const std::optional<CommitId> commit = index.snapshot().history.find_commit(name))
      listed.push_back(*commit);
  }
  return listed;
}

}  // namespace

PickaxeCandidates pickaxe_candidates(Index& index, const std::string& snippet, const Scope& scope,
                                     LogReach reach) {
  const Query query{.pattern = {.snippets = {snippet}, .exact = true}, .scope = scope};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  const Area area(index, scope);
  const Snapshot& snapshot = index.snapshot();

  std::map<std::pair<CommitId, PathId>, std::int64_t> gains;
  std::vector<std::uint64_t> steps(reach.merges ? snapshot.state.commits() + 1 : 0);
  const auto take = [&](BlobId blob, BlobHits&& hits) {
    const std::int64_t count = count_without_overlaps(hits);
    for (const Event& event : snapshot.history.events_of(blob)) {
      gains[{event.commit, event.path}] += event.arrives ? count : -count;
      if (!reach.merges) continue;
      const std::uint64_t hash = hash_of(snapshot.history.name_of(event.path),
                                         reach.copies ? raw(blob) : static_cast<std::uint64_t>(count));
      const Interval subtree = snapshot.state.subtree(event.commit);
      steps[subtree.begin] += event.arrives ? hash : 0 - hash;
      steps[subtree.end] -= event.arrives ? hash : 0 - hash;
    }
    return true;
  };
  BlobSearch(index, query, *matcher).run({[&](BlobId blob) { return area.may_have_held(blob); }, take});

  const CommitGraph graph = snapshot.state.graph();
  std::vector<CommitId> commits;
  for (const auto& [change, gain] : gains) {
    if ((gain != 0 || reach.copies) && graph.parents(change.first).size() <= 1)
      commits.push_back(change.first);
  }
  erase_repeats(commits);
  if (reach.merges) add_differing_merges(snapshot.state, graph, std::move(steps), commits);
  std::erase_if(commits,
                [&](CommitId commit) { return area.selection().rank_of(commit) == Selection::unselected; });
  const std::size_t unreadable = erase_unreadable(commits, area);
  std::map<CommitId, std::int64_t> net_gains;
  for (const auto& [change, gain] : gains) net_gains[change.first] += gain;
  std::vector<CommitId> doubtful = commits;
  std::erase_if(doubtful,
                [&](CommitId commit) { return net_gains[commit] != 0 && graph.parents(commit).size() == 1; });
  std::ranges::sort(doubtful);
  return {commits, doubtful, unreadable};
}

std::vector<CommitId> in_log_order(Index& index, const Scope& scope, std::vector<CommitId> commits,
                                   LogOrder order) {
  const Selection selection(index, scope);
  std::erase_if(commits, [&](CommitId commit) { return selection.rank_of(commit) == Selection::unselected; });
  std::ranges::sort(commits, {}, [&](CommitId commit) { return selection.rank_of(commit); });
  if (order == LogOrder::date || commits.size() < 2) return commits;
  std::vector<bool> wanted(index.snapshot().state.commits());
  for (const CommitId commit : commits) wanted[raw(commit)] = true;
  std::vector<CommitId> ordered = listing(index, scope, selection, order);
  std::erase_if(ordered, [&](CommitId commit) { return !wanted[raw(commit)]; });
  return ordered;
}

}  // namespace stoa::git
