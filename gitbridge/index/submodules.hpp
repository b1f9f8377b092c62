// Where the submodules of a repository's history have their own repositories.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gitbridge/repo/repository.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

struct Submodule {
  std::string path;  ///< From the root. Of one that is no longer checked out, it may be its name.
  /// Its work tree, or else the git directory that the repository keeps for it. Empty if it is absent.
  std::filesystem::path folder;
  bool is_checked_out = false;
};

/// Those of the index, which may be empty, of git's own index and of the git directory, by path.
std::vector<Submodule> find_submodules(const Repository& repository, const Snapshot& snapshot);

}  // namespace stoa::git
