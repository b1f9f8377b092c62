#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// The parents and dates of commits, in memory, and the orders that follow from them. It may leave out the
/// first commits, and then takes no notice of them as parents. A list with an element for each commit starts
/// at `first`.
struct CommitGraph {
  std::uint32_t first = 0;
  std::vector<std::uint32_t> parent_starts = {0};
  std::vector<CommitId> parent_list;
  std::vector<std::int64_t> times;  ///< Committer dates.

  std::uint32_t size() const { return static_cast<std::uint32_t>(times.size()); }
  std::uint32_t end() const { return first + size(); }
  bool holds(CommitId commit) const { return raw(commit) >= first; }
  std::uint32_t index_of(CommitId commit) const { return raw(commit) - first; }

  std::span<const CommitId> parents(CommitId commit) const {
    const std::uint32_t index = index_of(commit);
    return std::span(parent_list)
        .subspan(parent_starts[index], parent_starts[index + 1] - parent_starts[index]);
  }
  std::int64_t time(CommitId commit) const { return times[index_of(commit)]; }

  /// Appends the next commit.
  void add(std::span<const CommitId> parents, std::int64_t time);
  /// Appends the graph whose commits come next.
  void append(const CommitGraph& later);

  /// For one that was read from a file. Throws Error (damaged_index) if its tables do not fit together.
  void check() const;

  /// The tips and all their ancestors, or only those along first parents.
  std::vector<bool> reachable(std::span<const CommitId> tips, bool first_parent = false) const;

  /// All commits, children before parents. Those in a cycle, and below it, are missing.
  std::vector<CommitId> children_first() const;

  /// The chosen commits as `git log --date-order` lists them: children before parents, and otherwise newest
  /// first. Each chosen commit without a chosen child must be among the tips, whose order breaks ties.
  std::vector<CommitId> date_order(std::span<const CommitId> tips, const std::vector<bool>& chosen) const;

  /// The tips and their ancestors as plain `git log` lists them: always the newest of those reached so far.
  std::vector<CommitId> walk_order(std::span<const CommitId> tips, bool first_parent) const;
};

/// For a history that has one, as it may through grafts.
[[noreturn]] void throw_cycle();

}  // namespace stoa::git
