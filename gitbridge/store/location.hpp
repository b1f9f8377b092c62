// Where a repository's index lives, and who may read it.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

#include "base/disk.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Returns the folder stoa/ in git's common directory, whether or not it exists.
std::filesystem::path usual_folder(const Repository& repository);

/// Returns the folder that stoa.indexDir names, or nothing if that is not set. A relative path counts from
/// git's common directory. The setting may be global, so if another repository owns the folder, this one gets
/// a subfolder.
std::optional<std::filesystem::path> configured_folder(const Repository& repository);

/// In a configured folder, this file holds the path of the repository whose index is there.
constexpr std::string_view owner_name = "owner.stoa";

/// Returns a folder for this repository in the user's cache, or nothing if neither XDG_CACHE_HOME nor HOME is
/// an absolute path.
std::optional<std::filesystem::path> cache_folder(const Repository& repository);

/// Returns whether this process can write in a folder, or create it.
bool can_write(const std::filesystem::path& folder);

/// Returns the modes and the owner for the files of an index in `folder`. They follow the umask and
/// core.sharedRepository, but let nobody in who cannot read the repository's objects. What root writes in a
/// folder of the repository's owner goes to that owner.
disk::Access access_for(const Repository& repository, const std::filesystem::path& folder);

}  // namespace stoa::git
