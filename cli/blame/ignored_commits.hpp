// The lists of commits that blame passes over.
#pragma once

#include <unordered_set>

#include "cli/options/parsed_words.hpp"
#include "gitbridge/lineage/tracker.hpp"

namespace stoa::cli {

/// Returns the commits in the files of blame.ignoreRevsFile, or else in .git-blame-ignore-revs, and in
/// `files`. An empty name among those forgets the ones before it. Without a work tree, the usual file is read
/// from `commit`. Throws Error (io or usage) for a file that was named, and cannot be read or has anything
/// but ids and comments.
std::unordered_set<git::CommitId> ignored_commits(const Words& files, git::Tracker& tracker,
                                                  git::CommitId commit);

}  // namespace stoa::cli
