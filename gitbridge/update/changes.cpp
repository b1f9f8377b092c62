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

/// A thread takes this many neighbouring commits at a time. They share most trees, which its TreeDiff keeps.
constexpr std::size_t commits_per_task = 256;
/// A thread records what it has found once that is this many changes, so that it neither takes the lock for
/// each commit nor holds many paths.
constexpr std::size_t files_per_batch = 4096;

class ChangeReader {
 public:
  ChangeReader(Backlog& backlog, Journal& journal) : backlog_(backlog), journal_(journal) {
    for (const MissingTree& missing : backlog.state.missing_trees) known_missing_.insert(missing.tree);
  }

  /// Compares the commits and records their changes. Several threads may call it, each with its own `objects`
  /// and `diff`.
  void read(std::span<const CommitId> commits, ObjectStore& objects, TreeDiff& diff) {
    std::vector<TreeChanges> found;
    std::size_t files = 0;
    while (!commits.empty()) {
      found.push_back(compare(commits[found.size()], objects, diff));
      files += found.back().files.size();
      if (found.size() < commits.size() && files < files_per_batch) continue;
      const std::lock_guard lock(mutex_);
      for (std::size_t next = 0; next < found.size(); ++next) record(commits[next], found[next]);
      journal_.note_changes(backlog_, commits.first(found.size()));
      commits = commits.subspan(found.size());
      found.clear();
      files = 0;
    }
  }

 private:
  /// Returns how a commit's tree differs from its first parent's. It needs no lock.
  TreeChanges compare(CommitId commit, ObjectStore& objects, TreeDiff& diff) const {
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
      // The parent was indexed while git still had this tree. Without it, no change could take its files away
      // again.
      if (!backlog_.is_new(parents.front()) && !known_missing_.contains(tree))
        throw_damaged("it holds a tree that git has lost");
    }
    return found;
  }

  /// Puts a commit's changes into the backlog, and gives new paths and blobs their ids. The caller must hold
  /// the lock.
  void record(CommitId commit, const TreeChanges& found) {
    const auto id_of = [&](const std::optional<ObjectId>& name) {
      return name ? backlog_.blob_id(*name) : no_blob;
    };
    std::vector<Change>& changes = backlog_.changes[backlog_.index_of(commit)];
    changes.reserve(found.files.size());
    for (const TreeChanges::File& file : found.files) {
      changes.push_back({backlog_.path_id(file.path), id_of(file.before), id_of(file.after),
                         id_of(file.merged), file.is_regular ? 1U : 0U});
    }
    for (const auto* missing : {&found.missing_before, &found.missing_after}) {
      for (const ObjectId& tree : *missing) backlog_.state.missing_trees.push_back({commit, tree});
    }
  }

  Backlog& backlog_;
  Journal& journal_;
  std::set<ObjectId> known_missing_;
  std::mutex mutex_;
};

}  // namespace

void read_changes(Backlog& backlog, const ObjectStore& objects, unsigned threads, Journal& journal,
                  Progress& progress) {
  backlog.changes.resize(backlog.order.size());
  ChangeReader reader(backlog, journal);
  const std::vector<bool> is_done = journal.replay_changes(backlog);
  std::vector<CommitId> order = backlog.order;
  std::erase_if(order, [&](CommitId commit) { return is_done[backlog.index_of(commit)]; });
  Meter meter(progress, Progress::Phase::changes, backlog.order.size());
  if (order.size() < backlog.order.size()) meter.add(backlog.order.size() - order.size());
  std::atomic<std::size_t> next_task = 0;
  const auto tasks = static_cast<unsigned>((order.size() + commits_per_task - 1) / commits_per_task);
  run_workers(std::min(threads, tasks), [&](unsigned, const std::atomic<bool>& failed) {
    ObjectStore own_objects(objects);
    TreeDiff diff(own_objects);
    while (!failed) {
      const std::size_t first = next_task.fetch_add(commits_per_task);
      if (first >= order.size()) break;
      const std::size_t count = std::min(commits_per_task, order.size() - first);
      reader.read(std::span(order).subspan(first, count), own_objects, diff);
      meter.add(count);
    }
  });
}

}  // namespace stoa::git
