// The few commits that `git log -S` could print, so that git need look at no others.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/query/scoped_snapshot.hpp"

namespace stoa::git {

/// Options of git log under which more commits can differ.
struct LogReach {
  bool merges = false;  ///< Merges are compared with their parents.
  bool copies = false;  ///< Copies or rewrites are detected, which pairs files that are not at the same path.
  bool binary = false;  ///< Binary files count too.
};

struct PickaxeCandidates {
  /// The commits of the scope in which some path gains or loses occurrences, counted as git counts them.
  /// Unordered.
  std::vector<CommitId> commits;
  /// These two are sorted, and hold for the whole repository and git's default way to compare.
  /// Those of them that git might yet pass over: roots, merges, and those in which only files that come or go
  /// gain or lose, if that cancels out as in a rename, or if a version that was not searched may offset it.
  std::vector<CommitId> doubtful;
  /// Of those, the ones that only move files unchanged, and that git passes over if it looks for renames.
  std::vector<CommitId> renames;
  /// How many more there are that git cannot compare, as they change a file that the clone lacks.
  std::size_t unreadable = 0;
};

/// For these exact bytes. A file that holds them in some version counts in all, searched or not.
PickaxeCandidates pickaxe_candidates(const ScopedSnapshot& scoped, const std::string& snippet,
                                     LogReach reach);

enum class LogOrder { walk, date, topo, author_date };

/// Commits of the scope, which `scope` gave, as git log would list them. `walk` is its default order.
std::vector<CommitId> in_log_order(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                   std::vector<CommitId> commits, LogOrder order);

}  // namespace stoa::git
