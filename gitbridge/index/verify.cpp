#include "gitbridge/index/verify.hpp"

#include <algorithm>

#include "engine/search/candidates.hpp"
#include "engine/search/text_reader.hpp"
#include "gitbridge/text/classify.hpp"
#include "gitbridge/update/tree_diff.hpp"

namespace stoa::git {
namespace {

/// A hash of an event that can be summed in any order.
std::uint64_t hash_of_event(std::string_view path, const ObjectId& blob, bool arrives) {
  return hash_of(path, hash_of(blob.bytes(), arrives ? 1 : 0));
}

void verify_commits(const Snapshot& snapshot, ObjectStore& objects, Progress& progress) {
  const History& history = snapshot.history;
  const StateDraft state = snapshot.state.draft();
  std::vector<std::uint64_t> sums(history.commits());
  for (const Event& event : history.all_events()) {
    sums[raw(event.commit)] +=
        hash_of_event(history.name_of(event.path), history.name_of(event.blob), event.arrives);
  }
  std::vector<bool> incomplete(history.commits());
  for (const MissingTree& tree : state.missing_trees) incomplete[raw(tree.first)] = true;

  TreeDiff diff(objects);
  const std::vector<CommitId> order = state.graph.date_order(state.tips, state.graph.reachable(state.tips));
  if (order != snapshot.state.ranked().all()) throw_damaged("its commits are out of order");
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
      if (file.before) sum += hash_of_event(file.path, *file.before, false);
      if (file.after) sum += hash_of_event(file.path, *file.after, true);
    }
    if (sum != sums[raw(order[rank])] && changes.missing_before.empty() && changes.missing_after.empty()) {
      throw_damaged("it has the wrong files for commit " + name.hex());
    }
  }
}

/// Whether the tree leads to the version's first leaf. A very common probe would cost too much to locate.
bool finds_first_leaf(TextReader& reader, VersionId version, std::string_view text) {
  constexpr std::uint32_t most_located = 16;
  const std::size_t number = reader.forest().position_of(version);
  const Segment& segment = *reader.forest().segments()[number];
  const std::vector<Stretch> stretches = reader.layout(version)->stretches();
  const auto first =
      std::ranges::find_if(stretches, [](Stretch stretch) { return stretch.begin < stretch.end; });
  if (first == stretches.end()) return true;
  SuffixArray::Point point = segment.tree().root();
  for (const char byte : text.substr(first->begin, segment.header().depth_limit)) {
    point = segment.tree().descend(point, static_cast<unsigned char>(byte));
  }
  if (point.size() > most_located) return true;
  return std::ranges::any_of(locate_leaves(reader, {.subtrees = {{number, point}}}, number), [&](Leaf leaf) {
    return leaf.version == version && leaf.offset == first->begin;
  });
}

void verify_blobs(const Snapshot& snapshot, ObjectStore& objects, Progress& progress) {
  const std::vector<BlobState> blobs = snapshot.state.blobs().all();
  const auto indexed = static_cast<std::uint64_t>(std::ranges::count_if(blobs, &BlobState::is_indexed));
  std::uint64_t done = 0;
  TextReader reader(snapshot.forest);
  for (const auto& segment : snapshot.forest.segments()) {
    for (VersionId version = segment->begin(); version < segment->end();
         version = VersionId{raw(version) + 1}) {
      progress.advance(Progress::Phase::blobs, ++done, indexed);
      const BlobId blob{segment->entry(version).label};
      const ObjectId name = snapshot.history.name_of(blob);
      const std::shared_ptr<const Text> text = reader.version(version).text;
      const std::optional<Object> object = objects.read(name, ObjectType::blob);
      const BlobState state = blobs[raw(blob)];
      if (state.version() != version || state.kind() != classify(text->bytes()) ||
          (object && object->bytes != text->bytes()) || !finds_first_leaf(reader, version, text->bytes())) {
        throw_damaged("it has the wrong text for blob " + name.hex());
      }
    }
  }
  if (done != indexed) throw_damaged("it lacks the text of some blob");
}

}  // namespace

void verify(const Snapshot& snapshot, const Repository& repository, Progress& progress) {
  for (const CheckedFile* file : snapshot.files()) file->verify();
  const Rewrites rewrites = snapshot.state.rewrites();
  ObjectStore objects(repository, rewrites);
  verify_commits(snapshot, objects, progress);
  verify_blobs(snapshot, objects, progress);
}

}  // namespace stoa::git
