// Where files came from and went. The index names the few commits that can matter, and git says what it takes
// for a rename there, so that the answer is the one that git gives elsewhere.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

struct Rename {
  CommitId commit{};
  std::string from;
  std::string to;
};

struct Renames {
  std::vector<Rename> found;
  bool only_unchanged = false;  ///< The clone lacks files to compare, so a rename with an edit may be missed.
  bool hit_limit = false;       ///< A commit has too many files to compare, with the same result.
};

/// Returns the renames of the commits against each parent that the scope follows. One may be listed twice.
/// Throws Error (git).
Renames renames_in(const ScopedSnapshot& scoped, std::span<const CommitId> commits);

/// Returns the renames that led to a path in the selected commits, and those that led to their sources, and
/// so on. No number of files in a commit is too large for it. Throws Error (git).
Renames renames_before(const ScopedSnapshot& scoped, const std::string& path);

}  // namespace stoa::git
