// What git knows of the work tree that no commit does: a merge under way, staged renames, and what checkout
// does to a file. Nothing here writes to the repository.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Returns the commits that are being merged, picked or rebased into HEAD.
std::vector<ObjectId> incoming_commits(const Repository& repository);

/// Returns the path that a commit has for a staged file, if that is a rename of one. Both count from the
/// root.
std::optional<std::string> path_before_staged_rename(const ObjectId& commit, std::string_view path);

/// The attributes by which checkout changes the bytes of one file.
class Conversion {
 public:
  /// It runs git once, unless the repository has no work tree. `path` counts from the root.
  Conversion(const Repository& repository, const std::string& path);

  /// Returns bytes of the work tree without their `working-tree-encoding` and their expanded `$Id$`.
  std::string undo(std::string bytes) const;
  /// Returns whether the file has a filter, and git makes this blob of these bytes. The filter of LFS is not
  /// run, as it would write.
  bool filters_into(std::string_view bytes, const ObjectId& blob) const;

 private:
  std::string file_;
  std::string encoding_;
  bool has_ident_ = false;
  bool has_filter_ = false;
};

}  // namespace stoa::git
