#include "gitbridge/index/verify.hpp"

#include <algorithm>

#include <stoa/search.hpp>

#include "gitbridge/text/classify.hpp"
#include "gitbridge/update/tree_diff.hpp"

namespace stoa::git {
namespace {

/// Returns a hash of a change at a path. Two sets of changes are compared by the sums of their hashes, so
/// their order does not matter.
std::uint64_t hash_of_transition(std::string_view path, const ObjectId& blob, bool arrives) {
  return hash_of(path, hash_of(blob.bytes(), arrives ? 1 : 0));
}

void verify_commits(const Snapshot& snapshot, ObjectStore& objects, Progress& progress) {
  const History& history = snapshot.history;
  StateDraft state = snapshot.state.draft();
  state.thaw();
  std::vector<std::uint64_t> sums(history.commits());
  for (const Transition& transition : history.all_transitions()) {
    sums[raw(transition.commit)] += hash_of_transition(history.name_of(transition.path),
                                                       history.name_of(transition.blob), transition.arrives);
  }
  std::vector<bool> incomplete(history.commits());
  for (const MissingTree& missing : state.missing_trees) incomplete[raw(missing.commit)] = true;

  TreeDiff diff(objects);
  const std::vector<CommitId> order = state.graph.date_order(state.tips, state.graph.reachable(state.tips));
  if (order != snapshot.state.date_order().all() ||
      state.graph.walk_order(state.tips, /*first_parent=*/false) != snapshot.state.walk_order().all()) {
    throw_damaged("its commits are out of order");
  }
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    progress.advance(Progress::Phase::changes, rank, order.size());
    const ObjectId name = history.name_of(order[rank]);
    if (!objects.size_of(name)) continue;
    const CommitObject commit = objects.read_commit(name);
    if (!std::ranges::equal(commit.parents, state.graph.parents(order[rank]), {}, {},
                            [&](CommitId id) { return history.name_of(id); })) {
      throw_damaged("it has the wrong parents for commit " + name.hex());
    }
    if (incomplete[raw(order[rank])] || (!commit.parents.empty() && !objects.size_of(commit.parents.front())))
      continue;
    std::vector<ObjectId> parent_tree;
    if (!commit.parents.empty()) parent_tree.push_back(objects.read_commit(commit.parents.front()).tree);
    const TreeChanges changes = diff.compare(commit.tree, parent_tree);
    std::uint64_t sum = 0;
    for (const TreeChanges::File& file : changes.files) {
      if (file.before == file.after && snapshot.manifest.format == 1) continue;
      if (file.before) sum += hash_of_transition(file.path, *file.before, /*arrives=*/false);
      if (file.after) sum += hash_of_transition(file.path, *file.after, /*arrives=*/true);
    }
    if (sum != sums[raw(order[rank])] && changes.missing_before.empty() && changes.missing_after.empty()) {
      throw_damaged("it has the wrong files for commit " + name.hex());
    }
  }
}

void verify_blobs(const Snapshot& snapshot, ObjectStore& objects, Progress& progress) {
  std::uint64_t indexed = 0;
  for (BlobId blob{}; raw(blob) < snapshot.state.blobs(); blob = successor(blob))
    indexed += snapshot.state.blob(blob).is_indexed() ? 1 : 0;
  std::uint64_t done = 0;
  Searcher searcher(snapshot.segments);
  for (const Segment& segment : snapshot.segments.all()) {
    for (VersionId version = segment.begin(); version < segment.end(); version = successor(version)) {
      ++done;
      progress.advance(Progress::Phase::blobs, done, indexed);
      const BlobId blob{snapshot.segments.label_of(version)};
      const ObjectId name = snapshot.history.name_of(blob);
      const std::shared_ptr<const Text> text = searcher.text(version);
      const std::optional<Object> object = objects.read(name, ObjectType::blob);
      const BlobState state = snapshot.state.blob(blob);
      if (state.version() != version || state.kind() != classify(text->bytes()) ||
          (object && object->bytes != text->bytes()) || !searcher.reaches(version)) {
        throw_damaged("it has the wrong text for blob " + name.hex());
      }
    }
  }
  if (done != indexed) throw_damaged("it lacks the text of some blob");
}

}  // namespace

void verify(const Snapshot& snapshot, const Repository& repository, Progress& progress) {
  snapshot.verify_checksums();
  const Rewrites rewrites = snapshot.state.rewrites();
  ObjectStore objects(repository, rewrites);
  verify_commits(snapshot, objects, progress);
  verify_blobs(snapshot, objects, progress);
}

}  // namespace stoa::git
