// git keeps a submodule's repository under its name, in .git/modules, and only .gitmodules ties that name to
// a path. The name is the first path unless another was chosen, and it stays when the submodule moves.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/repo/repository.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

class SubmoduleNames {
 public:
  /// Reads the work tree's .gitmodules and all versions of it in the snapshot, which may be empty. A version
  /// that git cannot parse is passed over, and so is any path that is not among the sorted `known_paths`.
  SubmoduleNames(const Repository& repository, const Snapshot& snapshot,
                 const std::vector<std::string>& known_paths);

  /// Returns the name of the submodule that last stood at the path, or else the path itself.
  std::string name_at(const std::string& path) const;
  /// Returns the paths at which the submodule has stood, newest first.
  std::vector<std::string> paths_of(const std::string& name) const;

 private:
  struct Entry {
    std::string name;
    std::string path;
  };

  bool add_entries(std::string_view text);

  std::vector<Entry> entries_;  // Newest first.
};

}  // namespace stoa::git
