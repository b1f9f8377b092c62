#include "gitbridge/update/backlog.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace stoa::git {
namespace {

/// Calls `visit` with a transition for each blob that the changes take away or bring.
template <class Visit>
void for_each_transition(const std::vector<Change>& changes, CommitId commit, Visit visit) {
  for (const Change& change : changes) {
    Transition::Kind kind = change.is_regular != 0 ? Transition::Kind::whole_file : Transition::Kind::unknown;
    if (change.before != no_blob && change.after != no_blob) kind = Transition::Kind::edit;
    if (change.before != no_blob)
      visit(Transition{
          .blob = change.before, .path = change.path, .commit = commit, .arrives = false, .kind = kind});
    if (change.after != no_blob)
      visit(Transition{
          .blob = change.after, .path = change.path, .commit = commit, .arrives = true, .kind = kind});
  }
}

}  // namespace

ObjectId Backlog::name_of(CommitId commit) const {
  return is_new(commit) ? ObjectId::from_bytes(chunk.commits.name(raw(commit))) : history.name_of(commit);
}

ObjectId Backlog::name_of(BlobId blob) const {
  return raw(blob) >= chunk.blobs.first() ? ObjectId::from_bytes(chunk.blobs.name(raw(blob)))
                                          : history.name_of(blob);
}

std::string_view Backlog::name_of(PathId path) const {
  return raw(path) >= chunk.paths.first() ? chunk.paths.name(raw(path)) : history.name_of(path);
}

BlobId Backlog::blob_id(const ObjectId& name) {
  if (const std::optional<std::uint32_t> added = chunk.blobs.find(name.bytes())) return BlobId{*added};
  if (const std::optional<BlobId> stored = history.find_blob(name)) return *stored;
  // TreeDiff gives every submodule the id of all zeros.
  const bool is_submodule = name.bytes().find_first_not_of('\0') == std::string_view::npos;
  state.blobs.recent.emplace_back(is_submodule ? BlobKind::submodule : BlobKind::unread, /*size=*/0);
  return BlobId{chunk.blobs.add(name.bytes())};
}

void Backlog::renumber_blobs(const std::vector<BlobId>& ids) {
  const std::uint32_t first = chunk.blobs.first();
  assert(ids.size() == chunk.blobs.size());
  std::vector<std::uint32_t> old_ids(ids.size());
  for (std::uint32_t index = 0; index < ids.size(); ++index) old_ids[raw(ids[index]) - first] = first + index;
  chunk.blobs.reorder(old_ids);
  std::vector<BlobState> states(ids.size());
  std::ranges::transform(old_ids, states.begin(), [&](std::uint32_t id) { return state.blobs[BlobId{id}]; });
  for (std::uint32_t index = 0; index < states.size(); ++index)
    state.blobs.set(BlobId{first + index}, states[index]);
  for (std::vector<Change>& of_commit : changes) {
    for (Change& change : of_commit) {
      for (BlobId* blob : {&change.before, &change.after, &change.merged}) {
        if (*blob != no_blob && raw(*blob) >= first) *blob = ids[raw(*blob) - first];
      }
    }
  }
}

// A counting sort puts the transitions into one bucket for each new blob, after a first one for all stored
// blobs. Then only each bucket is left to sort.
void Backlog::list_transitions() {
  const auto bucket_of = [first = chunk.blobs.first()](BlobId blob) {
    return raw(blob) < first ? 0 : raw(blob) - first + 1;
  };
  // Each element becomes the start of its bucket, and moves to the end as the bucket is filled.
  std::vector<std::size_t> next(chunk.blobs.size() + 2);
  for (const std::vector<Change>& of_commit : changes) {
    for_each_transition(of_commit, CommitId{},
                        [&](const Transition& transition) { ++next[bucket_of(transition.blob) + 1]; });
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  chunk.transitions.resize(next.back());
  for (std::uint32_t index = 0; index < changes.size(); ++index) {
    for_each_transition(changes[index], CommitId{chunk.commits.first() + index},
                        [&](const Transition& transition) {
                          chunk.transitions[next[bucket_of(transition.blob)]] = transition;
                          ++next[bucket_of(transition.blob)];
                        });
  }
  changes = std::vector<std::vector<Change>>();
  auto begin = chunk.transitions.begin();
  for (const std::size_t end : next) {
    std::sort(begin, chunk.transitions.begin() + static_cast<std::ptrdiff_t>(end));
    begin = chunk.transitions.begin() + static_cast<std::ptrdiff_t>(end);
  }
}

PathId Backlog::path_id(std::string_view name) {
  if (const std::optional<std::uint32_t> added = chunk.paths.find(name)) return PathId{*added};
  const std::optional<PathId> stored = history.find_path(name);
  return stored ? *stored : PathId{chunk.paths.add(name)};
}

}  // namespace stoa::git
