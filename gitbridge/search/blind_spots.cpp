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

std::vector<Event> BlindSpots::unsearched(std::vector<Event> events) const {
  std::erase_if(events, [&](const Event& event) {
    return search_ != nullptr && (search_->covers(event.blob) || !scoped_.has_path(event.path));
  });
  return events;
}

std::vector<Event> BlindSpots::events_at(PathId path) const {
  return unsearched(scoped_.snapshot().state.blind_events_at(path));
}

std::vector<Event> BlindSpots::events_in(CommitId commit) const {
  return unsearched(scoped_.snapshot().state.blind_events_in(commit));
}

bool BlindSpots::hides(CommitId commit, PathId path) {
  const auto [hidden, is_new] = hidden_.try_emplace(path);
  if (is_new) hidden->second = holders_of(events_at(path), scoped_.graph());
  return contains(hidden->second, scoped_.graph().preorder(commit)) ||
         lacks_tree(commit, scoped_.snapshot().history.name_of(path));
}

bool BlindSpots::lacks_tree(CommitId commit, std::string_view path) {
  return objects_ && objects_->look_up(scoped_.snapshot().history.name_of(commit), path).tree_is_missing;
}

}  // namespace stoa::git
