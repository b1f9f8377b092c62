// Tells which commits a tip descends from.
//
// As a rule a commit's descendants are a few intervals, of which one holds the tip. But where thousands of
// branches have been merged into each other, finding them all takes many rounds. Then the tip's ancestors are
// marked once, which takes a step for each.
#pragma once

#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// For one thread. The graph must outlive it.
class Ancestry {
 public:
  Ancestry(const Graph& graph, CommitId tip) : graph_(graph), tip_(tip) {}

  /// Returns whether the commit is the tip or one of its ancestors.
  bool has(CommitId commit);

 private:
  void mark_ancestors();

  const Graph& graph_;
  CommitId tip_;
  Intervals others_;             // These commits are known not to be ancestors.
  std::vector<bool> is_marked_;  // It is empty until the ancestors are marked.
};

}  // namespace stoa::git
