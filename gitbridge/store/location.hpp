// Where a repository's index lives, and who may read it.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

#include "base/disk.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// stoa/ in git's common directory.
std::filesystem::path usual_folder(const Repository& repository);

/// What stoa.indexDir names. A relative path counts from git's common directory. The setting may be
/// global, so if the folder has another repository as its owner, this one gets a subfolder.
std::optional<std::filesystem::path> configured_folder(const Repository& repository);

/// In a configured folder, this file holds the path of the repository whose index is there.
constexpr std::string_view owner_name = "owner.stoa";

/// A folder of this repository's own in the user's cache, if the user has one.
std::optional<std::filesystem::path> cache_folder(const Repository& repository);

/// Whether this process can write in a folder, or create it.
bool can_write(const std::filesystem::path& folder);

/// As the umask and core.sharedRepository say, but open to nobody who cannot read the repository's objects.
/// What root writes in a folder of the repository's owner goes to that owner.
disk::Access access_for(const Repository& repository, const std::filesystem::path& folder);

}  // namespace stoa::git
