#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// The parents and dates of commits, in memory, and the orders that follow from them.
///
/// It holds the commits with ids from `first` on. Earlier ones may be named as parents, but no walk enters
/// them. Any vector with an element for each commit is indexed by index_of().
struct CommitGraph {
  std::uint32_t first = 0;
  /// It tells where each commit's parents start in the list. A last element gives the end.
  std::vector<std::uint32_t> parent_starts = {0};
  std::vector<CommitId> parent_list;
  std::vector<std::int64_t> times;  ///< Committer dates.

  std::uint32_t size() const { return static_cast<std::uint32_t>(times.size()); }
  std::uint32_t end() const { return first + size(); }
  /// Returns false for a commit before `first`. It does not check the other end.
  bool holds(CommitId commit) const { return raw(commit) >= first; }
  std::uint32_t index_of(CommitId commit) const { return raw(commit) - first; }

  /// Returns the parents of a commit that the graph holds, in git's order. The view is valid until add().
  std::span<const CommitId> parents(CommitId commit) const {
    const std::uint32_t index = index_of(commit);
    return std::span(parent_list)
        .subspan(parent_starts[index], parent_starts[index + 1] - parent_starts[index]);
  }
  std::int64_t time(CommitId commit) const { return times[index_of(commit)]; }

  /// Appends the commit whose id is end(). Its parents may be added later.
  void add(std::span<const CommitId> parents, std::int64_t time);
  /// Appends all commits of a graph whose `first` is this one's end().
  void append(const CommitGraph& later);

  /// Throws Error (damaged_index) unless the tables fit together. Call it after reading them from a file.
  void check() const;

  /// Returns for each commit whether it is a tip or an ancestor of one. With `first_parent`, other parents
  /// are not followed. As under git's --since, a commit older than `since` is left out, and so is all that
  /// can be reached only through it.
  std::vector<bool> reachable(std::span<const CommitId> tips, bool first_parent = false,
                              std::int64_t since = INT64_MIN) const;

  /// Returns all commits, children before parents. Those in a cycle, and their ancestors, are left out.
  std::vector<CommitId> children_first() const;

  /// Returns the chosen commits as `git log --date-order` lists them: children before parents, and otherwise
  /// newest first. Each chosen commit without a chosen child must be among the tips, whose order breaks ties.
  /// A cycle makes the list come out short.
  std::vector<CommitId> date_order(std::span<const CommitId> tips, const std::vector<bool>& chosen) const;

  /// Returns the tips and their ancestors as plain `git log` lists them: it always takes the newest commit
  /// that it has met so far. Where dates are wrong, a parent can thus come before one of its children.
  std::vector<CommitId> walk_order(std::span<const CommitId> tips, bool first_parent) const;
};

/// Throws Error (git) to say that a commit is its own ancestor, as grafts and replace refs can make it.
[[noreturn]] void throw_cycle();

}  // namespace stoa::git
