// Which commit along the first parents of a tip was the first to have a given one: as a rule, the merge of
// its branch.
//
// That is found by walking up from the commit, lowest level first, which takes a few steps for a branch that
// was soon merged. Once those walks have cost as much as one pass over the whole history would, that pass is
// made.
#pragma once

#include <optional>
#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// For one thread. The graph must outlive it.
class Landings {
 public:
  Landings(const Graph& graph, CommitId tip) : graph_(graph), tip_(tip) {}

  /// Returns the commit itself if it lies along the first parents, and nothing if the tip does not descend
  /// from it.
  std::optional<CommitId> of(CommitId commit);

 private:
  void mark_all();

  const Graph& graph_;
  CommitId tip_;
  std::size_t steps_ = 0;
  std::vector<CommitId> landings_;  // It is empty until the pass is made.
};

}  // namespace stoa::git
