#pragma once

#include <cstdint>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// Numbers the commits of one layer, and writes what a GraphLayer reads.
class GraphWriter {
 public:
  /// Numbers the commits of `graph`. `below` must hold all commits before those, and both must outlive the
  /// writer. Throws Error (damaged_index) if the graph has a cycle.
  GraphWriter(const CommitGraph& graph, const GraphLayer& below);

  /// These two return what the stored graph will, for a commit of this layer or of the one below.
  std::uint32_t preorder(CommitId commit) const {
    return graph_.holds(commit) ? subtrees_[graph_.index_of(commit)].begin : below_.subtree(commit).begin;
  }
  std::uint32_t level(CommitId commit) const {
    return graph_.holds(commit) ? levels_[graph_.index_of(commit)] : below_.level(commit);
  }
  /// Returns the parents of a commit of this layer.
  std::span<const CommitId> parents(CommitId commit) const { return graph_.parents(commit); }

  /// Finds a merge base for each merge of two parents, so that searches need not walk to it. The layer must
  /// have none below it.
  void find_merge_bases(unsigned threads);

  /// Adds the sections that a GraphLayer reads.
  void write(CheckedFileWriter& file) const;

 private:
  /// Leads from a merge to a parent other than its first. All three members are preorder numbers.
  struct Edge {
    std::uint32_t parent = 0;
    std::uint32_t merge = 0;
    std::uint32_t base = GraphLayer::none;
  };

  /// Fills in `subtrees_`, `by_preorder_` and `frozen_ancestors_`.
  void number_in_preorder(std::span<const CommitId> children_first);

  const CommitGraph& graph_;
  const GraphLayer& below_;
  std::vector<std::uint32_t> levels_;
  std::vector<Interval> subtrees_;
  std::vector<CommitId> by_preorder_;
  std::vector<std::uint32_t> frozen_ancestors_;
  std::vector<Edge> edges_;  // They are sorted by merge.
};

}  // namespace stoa::git
