// The commit graph as it is stored, in two layers: a large frozen one, and one of recent commits that each
// update writes anew.
//
// Each layer numbers its commits in preorder of the first-parent tree, the recent layer after the frozen one.
// A recent commit's *frozen ancestor* is the nearest frozen commit along its first parents, and recent
// commits are numbered in the order of those. So the subtree of a frozen commit is one interval in each
// layer, and adding a commit moves no frozen number.
//
// With frozen commits 0 to 9 in a line, and recent ones on top of 3 and of 9, those are numbered 10 and 11.
// The subtree of 5 is [5, 10) and [11, 12).
//
// The other parents are *merge edges*, sorted by the parent's number. A range tree over the merges' numbers
// finds the edges that lead out of a set of commits, without a look at those that stay within it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/commit_graph.hpp"
#include "gitbridge/history/intervals.hpp"
#include "gitbridge/history/range_tree.hpp"

namespace stoa::git {

/// Safe to read from several threads.
class GraphLayer {
 public:
  /// In place of a preorder number.
  static constexpr std::uint32_t none = UINT32_MAX;

  GraphLayer() = default;
  explicit GraphLayer(SectionReader& sections);

  /// Of its commits, and also of their preorder numbers.
  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + subtrees_.size(); }

  Slice<CommitId> parents(CommitId commit) const {
    return parent_list_.slice(parent_starts_[index_of(commit)], parent_starts_[index_of(commit) + 1]);
  }
  std::int64_t time(CommitId commit) const { return times_[index_of(commit)]; }
  /// One more than the highest of its parents, or 0.
  std::uint32_t level(CommitId commit) const { return levels_[index_of(commit)]; }
  /// Within this layer.
  Interval subtree(CommitId commit) const;
  CommitId commit_at(std::uint32_t preorder) const;
  /// Of the commits of this layer that descend from a range of the layer below along first parents.
  Interval descending_from(Interval below) const;

  CommitGraph load() const;

 private:
  friend class Graph;

  std::uint64_t index_of(CommitId commit) const { return raw(commit) - first_; }

  std::uint32_t first_ = 0;
  Column<std::uint32_t> parent_starts_;
  Column<CommitId> parent_list_;
  Column<std::int64_t> times_;
  Column<std::uint32_t> levels_;
  Column<Interval> subtrees_;
  Column<CommitId> by_preorder_;
  Column<std::uint32_t> frozen_ancestors_;  // By preorder number, in the recent layer only.
  // The merge edges, all as preorder numbers:
  Column<std::uint32_t> edge_parents_;
  RangeTree edge_merges_;
  Column<std::uint32_t>
      edge_bases_;  // One of the merge bases, if there are just two parents and it is known.
};

class Graph {
 public:
  Graph() = default;
  /// Throws Error (damaged_index) unless they fit together.
  Graph(const GraphLayer& frozen, const GraphLayer& recent);

  const GraphLayer& frozen() const { return frozen_; }
  const GraphLayer& recent() const { return recent_; }
  /// Of all commits, reached or not.
  std::uint32_t size() const { return recent_.end(); }

  Slice<CommitId> parents(CommitId commit) const { return layer_of(raw(commit)).parents(commit); }
  std::int64_t time(CommitId commit) const { return layer_of(raw(commit)).time(commit); }
  std::uint32_t level(CommitId commit) const { return layer_of(raw(commit)).level(commit); }
  std::uint32_t preorder(CommitId commit) const { return layer_of(raw(commit)).subtree(commit).begin; }
  CommitId commit_at(std::uint32_t preorder) const { return layer_of(preorder).commit_at(preorder); }
  /// A change holds in the subtree of its commit, less those of the later changes that undo it.
  Subtree subtree(CommitId commit) const;

  /// Once for each time that they name it as a parent.
  std::vector<CommitId> children(CommitId commit) const;

  /// The preorder number of one of the merge bases of a merge of two parents, if that is stored.
  std::optional<std::uint32_t> stored_merge_base(CommitId merge) const;

  /// The merges outside a set that have a parent other than the first within it. Those whose stored merge
  /// base lies within it are left out. A merge may come more than once.
  std::vector<CommitId> merges_leaving(const Intervals& commits) const;

  /// The commit and all that descend from it. It may stop as soon as it has the preorder number `enough`. The
  /// cost follows the merges that lead out of its first-parent descendants.
  Intervals descendants(CommitId commit, std::uint32_t enough = GraphLayer::none) const;
  bool descends(CommitId commit, CommitId ancestor) const {
    return level(commit) >= level(ancestor) &&
           contains(descendants(ancestor, preorder(commit)), preorder(commit));
  }

  /// All of it, which takes a step for each commit.
  CommitGraph load() const;

 private:
  const GraphLayer& layer_of(std::uint32_t number) const {
    return number < frozen_.end() ? frozen_ : recent_;
  }

  GraphLayer frozen_;
  GraphLayer recent_;
};

}  // namespace stoa::git
