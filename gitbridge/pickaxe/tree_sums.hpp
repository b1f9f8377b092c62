// Compares the trees of any two commits, as far as some chosen files go, without reading a tree.
//
// A commit's sum adds up a hash of the path and the content of each chosen file that it has. A change holds
// in the first-parent subtree of its commit, which is an interval of preorder numbers. So the hash is added
// where that interval begins and taken away where it ends, and one pass of running totals gives every sum.
//
// The cost is a step for each change, and one for each commit.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// The graph must outlive it.
class TreeSums {
 public:
  explicit TreeSums(const Graph& graph) : graph_(graph), sums_(graph.size() + 1) {}

  /// These note that a commit brings a version of a file, or takes it away, against its first parent.
  void add(CommitId commit, PathId path, std::uint64_t content) { shift(commit, hash(path, content)); }
  void remove(CommitId commit, PathId path, std::uint64_t content) { shift(commit, 0 - hash(path, content)); }

  /// Computes the sums. Call it once, after the last change and before the first question.
  void finish() {
    for (std::size_t preorder = 1; preorder < sums_.size(); ++preorder)
      sums_[preorder] += sums_[preorder - 1];
  }

  /// Returns whether the commit has any of the chosen files.
  bool has_files(CommitId commit) const { return sum_of(commit) != 0; }

  /// Returns the merges whose chosen files differ from those of at least one parent.
  std::vector<CommitId> differing_merges() const {
    std::vector<CommitId> merges;
    for (CommitId commit{}; raw(commit) < graph_.size(); commit = successor(commit)) {
      const Slice<CommitId> parents = graph_.parents(commit);
      bool differs = false;
      for (std::size_t next = 0; parents.size() > 1 && next < parents.size(); ++next)
        differs |= sum_of(parents[next]) != sum_of(commit);
      if (differs) merges.push_back(commit);
    }
    return merges;
  }

 private:
  static std::uint64_t hash(PathId path, std::uint64_t content) {
    return hash_of(bytes_of(std::vector{raw(path)}), content);
  }

  void shift(CommitId commit, std::uint64_t amount) {
    for (const Interval part : graph_.subtree(commit).parts) {
      sums_[part.begin] += amount;
      sums_[part.end] -= amount;
    }
  }

  std::uint64_t sum_of(CommitId commit) const { return sums_[graph_.preorder(commit)]; }

  const Graph& graph_;
  std::vector<std::uint64_t> sums_;  // By preorder number. Until finish(), each is the step from the last.
};

}  // namespace stoa::git
