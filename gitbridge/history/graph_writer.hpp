#pragma once

#include <cstdint>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/graph.hpp"

namespace stoa::git {

/// Numbers the commits of one layer, and writes what a GraphLayer reads.
class GraphWriter {
 public:
  /// `below` has the commits before those of `graph`. Both must outlive it. Throws Error (damaged_index) if
  /// the graph has a cycle.
  GraphWriter(const CommitGraph& graph, const GraphLayer& below);

  std::uint32_t preorder(CommitId commit) const {
    return graph_.holds(commit) ? subtrees_[graph_.index_of(commit)].begin : below_.subtree(commit).begin;
  }
  std::uint32_t level(CommitId commit) const {
    return graph_.holds(commit) ? levels_[graph_.index_of(commit)] : below_.level(commit);
  }
  std::span<const CommitId> parents(CommitId commit) const { return graph_.parents(commit); }

  /// Spares searches the walk to them. Only for a layer that has none below it.
  void find_merge_bases(unsigned threads);

  void write(CheckedFileWriter& file) const;

 private:
  /// All as preorder numbers.
  struct Edge {
    std::uint32_t parent = 0;
    std::uint32_t merge = 0;
    std::uint32_t base = GraphLayer::none;
  };

  void number_in_preorder(std::span<const CommitId> children_first);

  const CommitGraph& graph_;
  const GraphLayer& below_;
  std::vector<std::uint32_t> levels_;
  std::vector<Interval> subtrees_;
  std::vector<CommitId> by_preorder_;
  std::vector<std::uint32_t> frozen_ancestors_;
  std::vector<Edge> edges_;  // By merge.
};

}  // namespace stoa::git
