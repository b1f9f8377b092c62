#include "gitbridge/update/changes.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include <stoa/error.hpp>

#include "base/workers.hpp"
#include "gitbridge/update/meter.hpp"
#include "gitbridge/update/tree_diff.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t commits_per_task = 256;

class ChangeReader {
 public:
  explicit ChangeReader(Backlog& backlog) : backlog_(backlog) {
    for (const MissingTree& tree : backlog.state.missing_trees) known_missing_.insert(tree.second);
  }

  /// Any thread may call it.
  void read(CommitId commit, ObjectStore& objects, TreeDiff& diff) {
    std::vector<ObjectId> parent_trees;
    const std::span<const CommitId> parents = backlog_.state.graph.parents(commit);
    for (const CommitId parent : parents) {
      parent_trees.push_back(backlog_.is_new(parent) ? backlog_.trees[backlog_.index_of(parent)]
                                                     : objects.read_commit(backlog_.name_of(parent)).tree);
    }
    TreeChanges found;
    try {
      found = diff.compare(backlog_.trees[backlog_.index_of(commit)], parent_trees);
    } catch (const Error& error) {
      throw Error(error.code(),
                  "cannot index commit " + backlog_.name_of(commit).hex() + ": " + error.what());
    }
    for (const ObjectId& tree : found.missing_before) {
      // The files that were stored for it could never be taken away again.
      if (!backlog_.is_new(parents.front()) && !known_missing_.contains(tree))
        throw_damaged("it holds a tree that git has lost");
    }
    const std::lock_guard lock(mutex_);
    record(commit, found);
  }

 private:
  void record(CommitId commit, const TreeChanges& found) {
    const auto id_of = [&](const std::optional<ObjectId>& name) {
      return name ? backlog_.blob_id(*name) : no_blob;
    };
    std::vector<Change>& changes = backlog_.changes[backlog_.index_of(commit)];
    changes.reserve(found.files.size());
    for (const TreeChanges::File& file : found.files) {
      const Change change{backlog_.path_id(file.path), id_of(file.before), id_of(file.after),
                          id_of(file.merged)};
      changes.push_back(change);
      Event::Kind kind = file.is_regular ? Event::Kind::whole_file : Event::Kind::unknown;
      if (file.before && file.after) kind = Event::Kind::edit;
      if (file.before) backlog_.chunk.events.push_back({change.before, change.path, commit, false, kind});
      if (file.after) backlog_.chunk.events.push_back({change.after, change.path, commit, true, kind});
    }
    for (const auto* missing : {&found.missing_before, &found.missing_after}) {
      for (const ObjectId& tree : *missing) backlog_.state.missing_trees.emplace_back(commit, tree);
    }
  }

  Backlog& backlog_;
  std::set<ObjectId> known_missing_;
  std::mutex mutex_;
};

}  // namespace

void read_changes(Backlog& backlog, const ObjectStore& objects, unsigned threads, Progress& progress) {
  const std::vector<CommitId>& order = backlog.order;
  backlog.changes.resize(order.size());
  ChangeReader reader(backlog);
  Meter meter(progress, Progress::Phase::changes, order.size());
  std::atomic<std::size_t> next_task = 0;
  const auto tasks = static_cast<unsigned>((order.size() + commits_per_task - 1) / commits_per_task);
  run_workers(std::min(threads, tasks), [&](unsigned, const std::atomic<bool>& failed) {
    ObjectStore own_objects(objects);
    TreeDiff diff(own_objects);
    while (!failed) {
      const std::size_t first = next_task.fetch_add(commits_per_task);
      if (first >= order.size()) break;
      const std::size_t count = std::min(commits_per_task, order.size() - first);
      for (const CommitId commit : std::span(order).subspan(first, count))
        reader.read(commit, own_objects, diff);
      meter.add(count);
    }
  });
}

}  // namespace stoa::git
