// The few commits that `git log -S` could print, so that git need look at no others.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// Options of git log under which more commits can differ.
struct LogReach {
  bool merges = false;         ///< Merges are compared with their parents.
  bool other_parents = false;  ///< And not only with the first.
  bool copies = false;  ///< Copies or rewrites are detected, which pairs files that are not at the same path.
  bool binary = false;  ///< Binary files count too.
};

/// A candidate that git might yet pass over. It holds for the whole repository and git's default way to
/// compare.
struct Doubt {
  enum class Kind {
    root,           ///< It counts if git shows what a root commit adds.
    exact_renames,  ///< Files only move unchanged, so it counts unless git looks for renames.
    renames,        ///< It counts unless each file of `gains` is half of a rename whose gains cancel.
    edits,          ///< It counts if the files of `edited` do, which stay at their paths.
    other,          ///< A merge, or a version that was not searched may offset what it gains.
  };

  CommitId commit{};
  Kind kind = Kind::other;
  std::map<std::string, std::int64_t, std::less<>> gains;  ///< By the paths of the files that come or go.
  std::vector<std::string> edited;
};

struct PickaxeCandidates {
  /// The commits of the scope in which some path gains or loses occurrences, counted as git counts them.
  /// Unordered.
  std::vector<CommitId> commits;
  std::vector<Doubt> doubts;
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
