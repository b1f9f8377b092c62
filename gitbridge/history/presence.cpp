#include "gitbridge/history/presence.hpp"

#include <algorithm>

namespace stoa::git {

Presence presence_of(std::vector<Transition>& transitions, const Graph& graph) {
  std::ranges::sort(transitions, {}, &Transition::commit);
  Presence presence{.held = holders_of(transitions, graph)};
  for_each_net_change(
      transitions, [](const Transition&) { return 1; },
      [&](CommitId commit, std::int64_t /*net*/) { presence.changes.push_back(commit); });
  return presence;
}

std::vector<Transition> transitions_at(const History& history, PathId path,
                                       const std::function<bool(BlobId)>& is_wanted) {
  std::vector<Transition> at_path;
  std::vector<Transition> of_blob;
  for (const BlobId blob : history.blobs_at(path)) {
    if (!is_wanted(blob)) continue;
    history.read_transitions(blob, of_blob);
    std::ranges::copy_if(of_blob, std::back_inserter(at_path),
                         [&](const Transition& transition) { return transition.path == path; });
  }
  return at_path;
}

BlobsAtPath::BlobsAtPath(const History& history, const Graph& graph, PathId path)
    : BlobsAtPath(transitions_at(history, path, [](BlobId) { return true; }), graph) {}

// A blob weighs its id plus 1, so the sum 0 wraps around to no_blob.
BlobsAtPath::BlobsAtPath(const std::vector<Transition>& transitions, const Graph& graph)
    : graph_(graph), numbers_(weights_held(transitions, graph, [](const Transition& transition) {
        return std::int64_t{raw(transition.blob)} + 1;
      })) {}

BlobId BlobsAtPath::in(CommitId commit) const {
  return BlobId{static_cast<std::uint32_t>(numbers_.at(graph_.preorder(commit)) - 1)};
}

}  // namespace stoa::git
