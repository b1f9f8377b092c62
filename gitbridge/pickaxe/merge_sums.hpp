#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// Tells the merges whose occurrences differ from some parent's, by a sum of hashes of paths and contents. It
/// takes a step for each commit.
class MergeSums {
 public:
  explicit MergeSums(const Graph& graph) : graph_(graph), sums_(graph.size() + 1) {}

  void add(CommitId commit, PathId path, std::uint64_t content, bool arrives) {
    const std::uint64_t hash = hash_of(bytes_of(std::vector{raw(path)}), content);
    for (const Interval part : graph_.subtree(commit).parts) {
      sums_[part.begin] += arrives ? hash : 0 - hash;
      sums_[part.end] -= arrives ? hash : 0 - hash;
    }
  }

  std::vector<CommitId> differing_merges() && {
    for (std::size_t preorder = 1; preorder < sums_.size(); ++preorder)
      sums_[preorder] += sums_[preorder - 1];
    std::vector<CommitId> merges;
    for (CommitId commit{}; raw(commit) < graph_.size(); commit = successor(commit)) {
      const Slice<CommitId> parents = graph_.parents(commit);
      bool differs = false;
      for (std::size_t next = 0; parents.size() > 1 && next < parents.size(); ++next)
        differs |= sums_[graph_.preorder(parents[next])] != sums_[graph_.preorder(commit)];
      if (differs) merges.push_back(commit);
    }
    return merges;
  }

 private:
  const Graph& graph_;
  std::vector<std::uint64_t> sums_;
};

}  // namespace stoa::git
