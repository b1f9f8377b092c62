#include "gitbridge/history/presence.hpp"

#include <algorithm>

namespace stoa::git {

Presence presence_of(std::vector<Event>& events, const Graph& graph) {
  std::ranges::sort(events, {}, &Event::commit);
  Presence presence{.held = holders_of(events, graph)};
  for_each_net_change(
      events, [](const Event&) { return 1; },
      [&](CommitId commit, std::int64_t /*net*/) { presence.changes.push_back(commit); });
  return presence;
}

std::vector<Event> events_at(const History& history, PathId path,
                             const std::function<bool(BlobId)>& is_wanted) {
  std::vector<Event> at_path;
  std::vector<Event> of_blob;
  for (const BlobId blob : history.blobs_at(path)) {
    if (!is_wanted(blob)) continue;
    history.read_events(blob, of_blob);
    std::ranges::copy_if(of_blob, std::back_inserter(at_path),
                         [&](const Event& event) { return event.path == path; });
  }
  return at_path;
}

BlobsAtPath::BlobsAtPath(const History& history, const Graph& graph, PathId path)
    : BlobsAtPath(events_at(history, path, [](BlobId) { return true; }), graph) {}

// A blob weighs its id plus 1, so the sum 0 wraps around to no_blob.
BlobsAtPath::BlobsAtPath(const std::vector<Event>& events, const Graph& graph)
    : graph_(graph), numbers_(weights_held(events, graph, [](const Event& event) {
        return std::int64_t{raw(event.blob)} + 1;
      })) {}

BlobId BlobsAtPath::in(CommitId commit) const {
  return BlobId{static_cast<std::uint32_t>(numbers_.at(graph_.preorder(commit)) - 1)};
}

}  // namespace stoa::git
