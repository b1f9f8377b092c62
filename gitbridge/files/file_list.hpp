// Every path that ever existed, by its name.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gitbridge/changes/lifetimes.hpp"

namespace stoa::git {

struct ListedFile {
  std::string path;
  CommitId newest{};  ///< The newest selected commit that has its last version; see last_version.hpp.
  bool in_head = false;
  Lifetime lifetime;       ///< This and the next are set only with FileQuery::details.
  std::string renamed_to;  ///< The new path, if the newest removal is a rename.
};

struct FileQuery {
  /// A path is listed if it matches any of these, or if there are none. A name matches any part of a path,
  /// and with wildcards or magic it is a pathspec too.
  std::vector<std::string> names;
  bool ignore_case = false;
  bool only_deleted = false;  ///< Leaves out the files that HEAD has.
  bool details = false;
  std::uint64_t limit = UINT64_MAX;
};

struct FileList {
  std::vector<ListedFile> files;  ///< By their newest commits, and then by their paths.
  bool truncated = false;
  bool only_unchanged_renames = false;  ///< See Renames::only_unchanged.
  bool hit_rename_limit = false;        ///< See Renames::hit_limit.
};

/// Returns the paths that fit the query, and that some selected commit has. `scoped` must be that of `scope`.
/// Throws Error (usage or bad_pattern) for a bad name.
FileList list_files(const ScopedSnapshot& scoped, const Scope& scope, const FileQuery& query);

}  // namespace stoa::git
