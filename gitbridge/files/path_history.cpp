#include "gitbridge/files/path_history.hpp"

#include <map>

namespace stoa::git {

PathHistory::PathHistory(const Snapshot& snapshot, PathId path) : graph_(&snapshot.state.graph()) {
  std::vector<Event> at_any_path;
  for (const BlobId blob : snapshot.history.blobs_at(path)) {
    snapshot.history.read_events(blob, at_any_path);
    for (const Event& event : at_any_path) {
      if (event.path == path) events_.push_back(event);
    }
  }
}

Presence PathHistory::presence() const {
  // The two events of an edit cancel, also where their kind is unknown.
  std::map<CommitId, int> gains;
  for (const Event& event : events_) {
    if (event.kind != Event::Kind::edit) gains[event.commit] += event.arrives ? 1 : -1;
  }
  Presence presence;
  Coverage coverage;
  for (const auto& [commit, gain] : gains) {
    if (gain == 0) continue;
    presence.changes.push_back(commit);
    coverage.add(graph_->subtree(commit), gain);
  }
  presence.held = coverage.take();
  return presence;
}

std::optional<BlobId> PathHistory::version_in(CommitId commit) const {
  const std::uint32_t preorder = graph_->preorder(commit);
  for (auto event = events_.begin(); event != events_.end();) {
    // The commit has a blob that, along its first parents, arrived more often than it left.
    const BlobId blob = event->blob;
    int count = 0;
    for (; event != events_.end() && event->blob == blob; ++event) {
      if (graph_->subtree(event->commit).contains(preorder)) count += event->arrives ? 1 : -1;
    }
    if (count > 0) return blob;
  }
  return std::nullopt;
}

Intervals PathHistory::holders_of(BlobId version) const {
  Coverage coverage;
  for (const Event& event : events_) {
    if (event.blob == version) coverage.add(graph_->subtree(event.commit), event.arrives ? 1 : -1);
  }
  return coverage.take();
}

}  // namespace stoa::git
