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

/// One stored layer. A commit or a preorder number that is passed in must be one of this layer's. Several
/// threads may read it at once.
class GraphLayer {
 public:
  /// This stands where there is no preorder number.
  static constexpr std::uint32_t none = UINT32_MAX;

  GraphLayer() = default;
  /// Reads the sections that a GraphWriter wrote. Their file must outlive the layer.
  explicit GraphLayer(SectionReader& sections);

  /// These return the range of the layer's commit ids, which is also that of its preorder numbers.
  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + subtrees_.size(); }

  /// Returns the parents in git's order. They may lie in the layer below.
  Slice<CommitId> parents(CommitId commit) const {
    return parent_list_.slice(parent_starts_[index_of(commit)], parent_starts_[index_of(commit) + 1]);
  }
  /// Returns the committer date, in seconds since 1970.
  std::int64_t time(CommitId commit) const { return times_[index_of(commit)]; }
  /// Returns 0 for a root, and otherwise one more than the highest level among the parents.
  std::uint32_t level(CommitId commit) const { return levels_[index_of(commit)]; }
  /// Returns the preorder numbers of the commit and of its first-parent descendants in this layer. The
  /// commit's own number is the first.
  Interval subtree(CommitId commit) const;
  CommitId commit_at(std::uint32_t preorder) const;
  /// Returns the preorder numbers of those commits whose frozen ancestors have the numbers `below`.
  Interval descending_from(Interval below) const;

  /// Copies the layer's parents and dates into memory.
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
  // Only the recent layer has these. They are preorder numbers, and are indexed by preorder number. Commits
  // without a frozen ancestor are numbered last, and have no entry.
  Column<std::uint32_t> frozen_ancestors_;
  // Each merge edge has an element in these three, all as preorder numbers. The base is one of the merge
  // bases if the merge has just two parents and they were looked for, and otherwise `none`.
  Column<std::uint32_t> edge_parents_;
  RangeTree edge_merges_;
  Column<std::uint32_t> edge_bases_;
};

/// Both layers as one graph. Members that GraphLayer has too mean the same here, for a commit of either.
class Graph {
 public:
  Graph() = default;
  /// Throws Error (damaged_index) unless the recent layer starts where the frozen one ends.
  Graph(const GraphLayer& frozen, const GraphLayer& recent);

  const GraphLayer& frozen() const { return frozen_; }
  const GraphLayer& recent() const { return recent_; }
  /// Returns the number of commits, including those that no ref reaches.
  std::uint32_t size() const { return recent_.end(); }

  Slice<CommitId> parents(CommitId commit) const { return layer_of(raw(commit)).parents(commit); }
  std::int64_t time(CommitId commit) const { return layer_of(raw(commit)).time(commit); }
  std::uint32_t level(CommitId commit) const { return layer_of(raw(commit)).level(commit); }
  std::uint32_t preorder(CommitId commit) const { return layer_of(raw(commit)).subtree(commit).begin; }
  CommitId commit_at(std::uint32_t preorder) const { return layer_of(preorder).commit_at(preorder); }
  /// Returns the commit and its first-parent descendants in both layers. What the commit changes holds in all
  /// of them, until one undoes it.
  Subtree subtree(CommitId commit) const;

  /// Returns the commits that have this one as a parent, each as often as it names it.
  std::vector<CommitId> children(CommitId commit) const;

  /// Returns the preorder number of one of the merge bases of a commit's two parents. Returns nothing if it
  /// does not have exactly two, or if no base is stored.
  std::optional<std::uint32_t> stored_merge_base(CommitId merge) const;

  /// Returns the merges outside a set that have a parent other than the first within it. Those whose stored
  /// merge base lies within it too are left out. A merge may come more than once.
  std::vector<CommitId> merges_leaving(const Intervals& commits) const {
    return merges_leaving(commits, commits);
  }

  /// Returns the commit and all that descend from it along any parents. The cost follows the number of merges
  /// that lead out of the commit's first-parent descendants.
  Intervals descendants(CommitId commit) const;
  /// Returns the same, or only a part as soon as that has the preorder number `enough`. Returns nothing once
  /// it has looked at more than so many intervals.
  std::optional<Intervals> descendants_within(std::size_t most_intervals, CommitId commit,
                                              std::uint32_t enough) const;

  /// Copies both layers into memory, which takes a step for each commit.
  CommitGraph load() const;

 private:
  /// Does the same as the public one, for the parents in a part of the set.
  std::vector<CommitId> merges_leaving(const Intervals& commits, const Intervals& part) const;

  /// Returns the layer that has a commit id or a preorder number. Both are split at the same place.
  const GraphLayer& layer_of(std::uint32_t number) const {
    return number < frozen_.end() ? frozen_ : recent_;
  }

  GraphLayer frozen_;
  GraphLayer recent_;
};

}  // namespace stoa::git
