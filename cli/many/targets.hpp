// Finds the repositories that --repo and --repos-under name.
#pragma once

#include <string>
#include <vector>

#include "cli/options/options.hpp"

namespace stoa::cli {

struct Target {
  enum class Kind : char {
    current = 'c',
    named = 'n',       ///< The folder may lie anywhere in the repository.
    root = 'r',        ///< The folder is its own, so no repository around that may stand in for it.
    named_root = 'R',  ///< The same, and --repo named it, so safe.bareRepository=explicit allows it.
    git_dir = 'g',     ///< The git directory of a submodule that is not checked out.
    absent = 'a',      ///< A submodule without a repository.
    unreadable = 'u',  ///< A folder that cannot be listed. `folder` has the reason.
  };

  Kind kind = Kind::current;
  std::string name;
  std::string folder;  ///< Absolute.
  /// These three are set only for a submodule: the folder and the kind of the repository that was asked, and
  /// the submodule's places in that, as in git::Superproject::paths.
  std::string top_folder;
  Kind top_kind = Kind::current;
  std::vector<std::string> paths;
};

/// Returns the repositories in the order of the options, and below each folder by name. It does not look
/// inside a repository for others, unless that is the given folder itself. Throws Error (no_repository) if a
/// folder of --repos-under has none.
std::vector<Target> targets_of(const ManyOptions& options);

}  // namespace stoa::cli
