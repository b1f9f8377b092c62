#include "gitbridge/update/commit_walk.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <stoa/error.hpp>

#include "base/sorting.hpp"

namespace stoa::git {
namespace {

/// Returns the keys that only one of the maps has, or for which their values differ.
template <class Map>
std::set<ObjectId> differing_keys(const Map& one, const Map& other) {
  std::vector<std::pair<ObjectId, typename Map::mapped_type>> differing;
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(differing));
  std::set<ObjectId> keys;
  for (const auto& entry : differing) keys.insert(entry.first);
  return keys;
}

class CommitWalk {
 public:
  CommitWalk(Backlog& backlog, ObjectStore& objects)
      : backlog_(backlog),
        objects_(objects),
        stale_(backlog.state.stale.begin(), backlog.state.stale.end()),
        visited_(stale_.empty() ? 0 : backlog.history.commits()) {}

  /// Returns the id of a commit. One that is new or stale gets the next id, and run() will read it.
  CommitId discover(const ObjectId& name) {
    if (const std::optional<std::uint32_t> added = backlog_.chunk.commits.find(name.bytes()))
      return CommitId{*added};
    const std::optional<CommitId> stored = backlog_.history.find_commit(name);
    return stored ? discover(*stored) : CommitId{backlog_.chunk.commits.add(name.bytes())};
  }

  /// Reads the discovered commits and all their ancestors that the index lacks. It goes in the order of their
  /// ids, which is much the order in which git packs them.
  void run(Progress& progress) {
    StateDraft& state = backlog_.state;
    std::vector<CommitId> parents;
    // A commit gets its name when it is discovered, and enters the graph when it is read. So the names past
    // the end of the graph are the queue.
    while (state.graph.end() < backlog_.chunk.commits.end() || !stored_to_visit_.empty()) {
      if (!stored_to_visit_.empty()) {
        const CommitId commit = stored_to_visit_.back();
        stored_to_visit_.pop_back();
        for (const CommitId parent : state.graph.parents(commit)) discover(parent);
        continue;
      }
      const CommitObject commit = objects_.read_commit(backlog_.name_of(CommitId{state.graph.end()}));
      parents.clear();
      for (const ObjectId& parent : commit.parents) parents.push_back(discover(parent));
      state.graph.add(parents, commit.commit_time);
      backlog_.chunk.add_details(commit.details);
      backlog_.chunk.is_merge.push_back(parents.size() > 1);
      backlog_.trees.push_back(commit.tree);
      progress.advance(Progress::Phase::commits, backlog_.trees.size(), /*total=*/0);
    }
    retire_stale();
  }

 private:
  /// Returns the id that a stored commit has from now on. Stored history is walked only if some commit is
  /// stale, to find out whether the tips reach that one.
  CommitId discover(CommitId stored) {
    if (stale_.empty()) return stored;
    if (stale_.contains(stored)) {
      const auto [entry, first_time] = renewed_.try_emplace(stored);
      if (first_time)
        entry->second = CommitId{backlog_.chunk.commits.add(backlog_.history.name_of(stored).bytes())};
      return entry->second;
    }
    if (!visited_[raw(stored)]) stored_to_visit_.push_back(stored);
    visited_[raw(stored)] = true;
    return stored;
  }

  /// Makes the children of each commit that was read again point to its new id. The old id becomes a root
  /// that nothing reaches, so its changes hold in no commit that is searched.
  void retire_stale() {
    if (renewed_.empty()) return;
    StateDraft& state = backlog_.state;
    CommitGraph graph;
    std::vector<CommitId> parents;
    for (std::uint32_t commit = 0; commit < state.graph.size(); ++commit) {
      parents.clear();
      for (const CommitId parent : state.graph.parents(CommitId{commit})) {
        const auto renewed = renewed_.find(parent);
        parents.push_back(renewed == renewed_.end() ? parent : renewed->second);
      }
      if (renewed_.contains(CommitId{commit})) parents.clear();
      graph.add(parents, state.graph.times[commit]);
    }
    state.graph = std::move(graph);
    std::erase_if(state.stale, [&](CommitId commit) { return renewed_.contains(commit); });
    std::erase_if(state.missing_trees,
                  [&](const MissingTree& missing) { return renewed_.contains(missing.commit); });
  }

  Backlog& backlog_;
  ObjectStore& objects_;
  std::set<CommitId> stale_;
  std::vector<bool> visited_;  // It marks the stored commits that were put into `stored_to_visit_`.
  std::vector<CommitId> stored_to_visit_;
  std::map<CommitId, CommitId> renewed_;  // The new id of each stale commit that was discovered.
};

}  // namespace

void mark_stale_commits(Backlog& backlog, const UpdateGoal& goal, ObjectStore& objects) {
  StateDraft& state = backlog.state;
  std::set<CommitId> replaced;
  for (const ObjectId& name : differing_keys(state.rewrites.replacements, goal.rewrites.replacements)) {
    if (const std::optional<CommitId> commit = backlog.history.find_commit(name)) replaced.insert(*commit);
  }
  // Finding the children of those takes the whole graph.
  if (!replaced.empty()) state.thaw();
  // A replacement can have another tree, against which the children's changes no longer hold.
  for (std::uint32_t commit = 0; !replaced.empty() && commit < state.graph.size(); ++commit) {
    const std::span<const CommitId> parents = state.graph.parents(CommitId{commit});
    if (replaced.contains(CommitId{commit}) || (!parents.empty() && replaced.contains(parents.front()))) {
      state.stale.push_back(CommitId{commit});
    }
  }
  for (const ObjectId& name : differing_keys(state.rewrites.grafts, goal.rewrites.grafts)) {
    if (const std::optional<CommitId> commit = backlog.history.find_commit(name))
      state.stale.push_back(*commit);
  }
  for (const auto& [commit, tree] : state.missing_trees) {
    if (objects.size_of(tree)) state.stale.push_back(commit);
  }
  sort_distinct(state.stale);
  if (!state.stale.empty()) state.thaw();
  state.rewrites = goal.rewrites;
}

void walk_commits(Backlog& backlog, std::span<const ObjectId> tips, ObjectStore& objects,
                  Progress& progress) {
  CommitWalk walk(backlog, objects);
  for (const ObjectId& tip : tips) walk.discover(tip);
  walk.run(progress);

  std::vector<CommitId> added;
  const CommitGraph& graph = backlog.state.graph;
  std::vector<bool> is_added(graph.size());
  for (std::uint32_t commit = backlog.chunk.commits.first(); commit < backlog.chunk.commits.end(); ++commit) {
    added.push_back(CommitId{commit});
    is_added[graph.index_of(added.back())] = true;
  }
  backlog.order = graph.date_order(added, is_added);
  if (backlog.order.size() != added.size()) throw_cycle();
}

}  // namespace stoa::git
