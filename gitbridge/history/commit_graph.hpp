#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// A range of preorder numbers: indexes in the preorder of the first-parent tree.
struct Interval {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// The parents and dates of all commits, in memory, and the orders that follow from them.
struct CommitGraph {
  std::vector<std::uint32_t> parent_starts = {0};
  std::vector<CommitId> parent_list;
  std::vector<std::int64_t> times;  ///< Committer dates.

  std::uint32_t size() const { return static_cast<std::uint32_t>(times.size()); }
  std::span<const CommitId> parents(CommitId commit) const {
    return std::span(parent_list)
        .subspan(parent_starts[raw(commit)], parent_starts[raw(commit) + 1] - parent_starts[raw(commit)]);
  }
  /// Appends the next commit.
  void add(std::span<const CommitId> parents, std::int64_t time);

  /// The tips and all their ancestors, or only those along first parents.
  std::vector<bool> reachable(std::span<const CommitId> tips, bool first_parent = false) const;

  /// The chosen commits as `git log --date-order` lists them: children before parents, and otherwise newest
  /// first. Each chosen commit without a chosen child must be among the tips, whose order breaks ties.
  std::vector<CommitId> date_order(std::span<const CommitId> tips, const std::vector<bool>& chosen) const;

  /// The tips and their ancestors as plain `git log` lists them: always the newest of those reached so far.
  std::vector<CommitId> walk_order(std::span<const CommitId> tips, bool first_parent) const;

  /// For each commit, its preorder number and the end of its subtree. A change holds in the subtree of its
  /// commit, less those of the later changes that undo it.
  std::vector<Interval> subtrees() const;
};

}  // namespace stoa::git
