// Where a repository's index lives, and who may read it.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// stoa/ in git's common directory.
std::filesystem::path usual_folder(const Repository& repository);

/// What stoa.indexDir names. A relative path counts from git's common directory.
std::optional<std::filesystem::path> configured_folder(const Repository& repository);

/// A folder of this repository's own in the user's cache. Throws Error (io) if the user has none.
std::filesystem::path cache_folder(const Repository& repository);

/// Whether this process can write in a folder, or create it.
bool can_write(const std::filesystem::path& folder);

struct Modes {
  mode_t file = 0;
  mode_t folder = 0;
};

/// As the umask and core.sharedRepository say, but open to nobody who cannot read the repository's objects.
Modes modes_for(const Repository& repository, const std::filesystem::path& folder);

}  // namespace stoa::git
