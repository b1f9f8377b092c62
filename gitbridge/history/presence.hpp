// From transitions to the commits that hold something, without a record for each commit and file.
//
// Each commit's changes are stored against its first parent. Number the commits in preorder of the
// first-parent tree, and a change holds throughout its commit's subtree, which is one interval of numbers. If
// a blob arrives at a path in a commit whose subtree is [3, 20), and leaves in one with [8, 12), it stands in
// [3, 8) and [12, 20). The invariant: at any number, the arrivals less the departures that cover it are 0
// or 1.
//
// A transition is anything with the members `commit` and `arrives`. The cost is the sorting of the
// transitions, however many commits they hold for.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "gitbridge/history/graph.hpp"
#include "gitbridge/history/history.hpp"

namespace stoa::git {

/// Where a line or a file stands.
struct Presence {
  Intervals held;
  std::vector<CommitId> changes;  ///< At least those commits where that differs from their first parents.
};

/// Calls `visit` with each commit and the weights of its arrivals less those of its departures, unless that
/// is zero. Only neighbours are added up, so in transitions that are not sorted by commit, one may come
/// twice.
template <class Transitions, class Weight, class Visit>
void for_each_net_change(const Transitions& transitions, Weight weight_of, Visit visit) {
  for (auto transition = transitions.begin(); transition != transitions.end();) {
    const CommitId commit = transition->commit;
    std::int64_t net = 0;
    for (; transition != transitions.end() && transition->commit == commit; ++transition)
      net += transition->arrives ? weight_of(*transition) : -weight_of(*transition);
    if (net != 0) visit(commit, net);
  }
}

/// Returns, for every commit, the weight of what it holds. If each version at a path weighs its own number
/// from 1, that tells which of them a commit has, and is 0 for none.
template <class Transitions, class Weight>
Coverage weights_held(const Transitions& transitions, const Graph& graph, Weight weight_of) {
  Coverage coverage;
  for_each_net_change(transitions, weight_of,
                      [&](CommitId commit, std::int64_t net) { coverage.add(graph.subtree(commit), net); });
  return coverage;
}

/// Returns the commits that hold any of the versions that these transitions bring to one path.
template <class Transitions>
Intervals holders_of(const Transitions& transitions, const Graph& graph) {
  return weights_held(transitions, graph, [](const auto&) { return std::int64_t{1}; }).take();
}

/// Returns the same with the commits that begin and end it. It sorts the transitions by commit, so that the
/// two transitions of an edit cancel.
Presence presence_of(std::vector<Transition>& transitions, const Graph& graph);

/// Returns the transitions at a path, of those blobs that pass the test. It takes a step for each blob there.
std::vector<Transition> transitions_at(const History& history, PathId path,
                                       const std::function<bool(BlobId)>& is_wanted);

/// Tells which blob each commit has at one path.
class BlobsAtPath {
 public:
  /// The graph must outlive it. It takes a step for each transition at the path.
  BlobsAtPath(const History& history, const Graph& graph, PathId path);
  /// Does the same from all transitions at the path, if they have been read already.
  BlobsAtPath(const std::vector<Transition>& transitions, const Graph& graph);

  /// Returns no_blob if the commit has no file there.
  BlobId in(CommitId commit) const;

 private:
  const Graph& graph_;
  Sums numbers_;
};

}  // namespace stoa::git
