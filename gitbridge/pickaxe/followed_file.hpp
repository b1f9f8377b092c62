// What `git log --follow` needs besides the pickaxe's candidates.
//
// git follows one name. At a commit that adds a file of that name, it looks for the file's source, and
// follows the source's name from there on. So it must be handed each commit at which the name can change, and
// the candidates at every name. The index finds the commits that add a name, and git says what their sources
// are.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/pickaxe/candidates.hpp"

namespace stoa::git {

struct FollowedNames {
  std::vector<std::string> names;    ///< All that git may come to follow, in any order of commits.
  std::vector<CommitId> renaming;    ///< The selected commits that add one of them from a source.
  std::vector<CommitId> unreadable;  ///< Those that add one, but where the clone lacks the files to tell.
};

/// Finds the names that `path` may lead to. `rename_options` are git's for finding renames. Throws Error
/// (git).
FollowedNames follow_names(const ScopedSnapshot& scoped, const std::string& path,
                           const Arguments& rename_options, DiffOptions options);

/// Adds the commits that change the name to the candidates, and takes out those that git cannot read.
/// `scoped` must select all the names. Returns false if a commit that may change the name had to be left out.
bool add_renaming_commits(const ScopedSnapshot& scoped, const FollowedNames& followed,
                          PickaxeCandidates& candidates);

/// Returns whether a git that keeps a name for each commit, and hands it to that commit's parents, is sure to
/// follow the same names as one that keeps a single name. Only then does it need no more than the candidates.
/// `scoped` must have been made from `scope`.
bool one_name_at_a_time_suffices(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                 const FollowedNames& followed);

}  // namespace stoa::git
