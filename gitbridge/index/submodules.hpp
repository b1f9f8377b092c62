// Where the submodules of a repository's history have their own repositories.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gitbridge/repo/repository.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

struct Submodule {
  /// Where it last stood, from the root. If that is unknown it is its name, and if another has taken its
  /// place, it is its name after ".git/modules/".
  std::string path;
  /// Its work tree, or else the git directory that the repository keeps for it. Empty if it is absent.
  std::filesystem::path folder;
  bool is_checked_out = false;
  std::vector<std::string> former_paths;  ///< Where else it has stood.
};

/// Returns, sorted by path, the submodules that the snapshot's history has, that are staged, or that the git
/// directory keeps. The snapshot may be empty.
std::vector<Submodule> find_submodules(const Repository& repository, const Snapshot& snapshot);

}  // namespace stoa::git
