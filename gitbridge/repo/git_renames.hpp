// Asks git which files some commits rename, so that a rename means here what it means to git elsewhere.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gitbridge/repo/object_id.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {

/// A file that a commit has at `to`, and that git traces back to `from` in a parent.
struct GitRename {
  ObjectId commit;
  std::string from;
  std::string to;
};

struct GitRenames {
  std::vector<GitRename> found;  ///< In the order of the commits that were given.
  /// Whether some commit had more files than git's limit lets it compare, so that git left out renames that
  /// also edit their files.
  bool hit_limit = false;
  /// Set if git gave up, as it does when a partial clone lacks a file to compare. Nothing is found then.
  std::optional<GitResult> failure;
};

/// Runs one `git log` that compares each of the commits with its first parent, and returns the renames that
/// it reports, and the copies if it looks for those. git's settings apply, such as diff.renames, unless
/// `options` overrule them. Those may be any that tune the search, such as -M, -l, --follow and
/// --diff-merges. `pathspecs` should come from exact_pathspec(). Throws Error (git) only if git cannot start.
GitRenames ask_git_for_renames(std::span<const ObjectId> commits, const Arguments& options = {},
                               const Arguments& pathspecs = {});

}  // namespace stoa::git
