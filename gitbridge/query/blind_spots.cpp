#include "gitbridge/query/blind_spots.hpp"

#include <algorithm>

namespace stoa::git {

BlindSpots::BlindSpots(const ScopedSnapshot& scoped, const BlobSearch& search) : scoped_(scoped) {
  const Snapshot& snapshot = scoped.snapshot();
  const std::vector<BlobState> blobs = snapshot.state.blobs().all();
  for (std::uint32_t blob = 0; blob < blobs.size(); ++blob) {
    if (search.covers(blobs[blob]) || blobs[blob].kind() == BlobKind::submodule) continue;
    for (const Event& event : snapshot.history.events_of(BlobId{blob})) {
      if (scoped.has_path(event.path)) events_.push_back(event);
    }
  }
  std::ranges::stable_sort(events_, {}, &Event::path);
  if (!snapshot.state.missing_trees().empty()) {
    rewrites_ = snapshot.state.rewrites();
    objects_.emplace(scoped.repository(), rewrites_);
  }
}

bool BlindSpots::hides(CommitId commit, PathId path) {
  const Snapshot& snapshot = scoped_.snapshot();
  const std::uint32_t preorder = snapshot.state.subtree(commit).begin;
  int versions = 0;
  for (auto event = std::ranges::lower_bound(events_, path, {}, &Event::path);
       event != events_.end() && event->path == path; ++event) {
    const Interval subtree = snapshot.state.subtree(event->commit);
    if (subtree.begin <= preorder && preorder < subtree.end) versions += event->arrives ? 1 : -1;
  }
  if (versions > 0) return true;
  const History& history = snapshot.history;
  return objects_ && objects_->look_up(history.name_of(commit), history.name_of(path)).tree_is_missing;
}

}  // namespace stoa::git
