#include "gitbridge/search/blind_spots.hpp"

#include <algorithm>

#include "gitbridge/history/presence.hpp"

namespace stoa::git {

BlindSpots::BlindSpots(const ScopedSnapshot& scoped, const BlobSearch& search) : BlindSpots(scoped) {
  search_ = &search;
}

BlindSpots::BlindSpots(const ScopedSnapshot& scoped) : scoped_(scoped) {
  const Snapshot& snapshot = scoped.snapshot();
  if (!snapshot.state.missing_trees().empty()) {
    rewrites_ = snapshot.state.rewrites();
    objects_.emplace(scoped.repository(), rewrites_);
  }
}

std::vector<Transition> BlindSpots::unsearched(std::vector<Transition> transitions) const {
  std::erase_if(transitions, [&](const Transition& transition) {
    return search_ != nullptr && (search_->covers(transition.blob) || !scoped_.has_path(transition.path));
  });
  return transitions;
}

std::vector<Transition> BlindSpots::transitions_at(PathId path) const {
  return unsearched(scoped_.snapshot().state.blind_transitions_at(path));
}

std::vector<Transition> BlindSpots::transitions_in(CommitId commit) const {
  return unsearched(scoped_.snapshot().state.blind_transitions_in(commit));
}

std::vector<Transition> BlindSpots::pointer_transitions_at(PathId path) const {
  if (!scoped_.snapshot().state.has(BlobKind::lfs)) return {};
  return git::transitions_at(scoped_.snapshot().history, path, [&](BlobId blob) { return is_pointer(blob); });
}

bool BlindSpots::hides(CommitId commit, PathId path, BlobId last_seen) {
  const Graph& graph = scoped_.graph();
  const auto [known, is_new] = holders_.try_emplace(path);
  Holders& holders = known->second;
  if (is_new)
    holders = {holders_of(transitions_at(path), graph), holders_of(pointer_transitions_at(path), graph)};
  const std::uint32_t preorder = graph.preorder(commit);
  return contains(holders.of_unsearched, preorder) ||
         (contains(holders.of_pointers, preorder) && !is_pointer(last_seen)) ||
         lacks_tree(commit, scoped_.snapshot().history.name_of(path));
}

bool BlindSpots::lacks_tree(CommitId commit, std::string_view path) {
  return objects_ && objects_->look_up(scoped_.snapshot().history.name_of(commit), path).tree_is_missing;
}

}  // namespace stoa::git
