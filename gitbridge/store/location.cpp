#include "gitbridge/store/location.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>

#include <stoa/error.hpp>

#include "base/bytes.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// Returns the mode that the umask and core.sharedRepository ask for.
mode_t wanted_file_mode(const Config& config) {
  // The umask can only be read by setting it.
  const mode_t mask = ::umask(0);
  ::umask(mask);
  const auto usual = static_cast<mode_t>(0666 & ~mask);
  const std::string shared = config.text("core.sharedrepository").value_or("umask");
  if (shared == "umask") return usual;
  if (shared == "group") return usual | 0660;
  if (shared == "all" || shared == "world" || shared == "everybody" || shared == "2") return usual | 0664;
  mode_t exact = 0;
  const auto [end, error] = std::from_chars(shared.data(), shared.data() + shared.size(), exact, 8);
  // To git, 0, 1 and 2 are not modes but old names for "umask", "group" and "all".
  if (error == std::errc() && *end == '\0' && exact > 2) return exact & 0666;
  return config.flag("core.sharedrepository", /*otherwise=*/false) ? usual | 0660 : usual;
}

/// Returns the status of the folder, or else of the nearest one above it that exists.
struct stat nearest_status(fs::path folder) {
  struct stat status {};
  while (::stat(folder.c_str(), &status) != 0 && folder.has_relative_path()) folder = folder.parent_path();
  return status;
}

/// Returns who should own new files, if root is writing in a folder of the user who owns the repository. That
/// user could not update an index that belonged to root.
std::optional<disk::Access::Owner> owner_for_files_of_root(const Repository& repository,
                                                           const struct stat& folder) {
  const uid_t owner = nearest_status(repository.common_dir()).st_uid;
  if (::geteuid() != 0 || owner == 0 || folder.st_uid != owner) return std::nullopt;
  return disk::Access::Owner{owner, folder.st_gid};
}

/// Returns the name of the repository's own subfolder, where several repositories share a folder.
std::string name_for(const Repository& repository) {
  return std::to_string(hash_of(repository.common_dir().native()));
}

bool lies_within(const fs::path& inner, const fs::path& outer) {
  const fs::path way = inner.lexically_relative(outer);
  return !way.empty() && *way.begin() != "..";
}

}  // namespace

fs::path usual_folder(const Repository& repository) { return repository.common_dir() / "stoa"; }

std::optional<fs::path> configured_folder(const Repository& repository) {
  const std::optional<fs::path> setting = repository.config().path("stoa.indexdir");
  if (!setting) return std::nullopt;
  fs::path folder = (repository.common_dir() / *setting).lexically_normal();
  if (!folder.has_filename()) folder = folder.parent_path();
  const fs::path owner = read_small_file(folder / owner_name).value_or("");
  const fs::path own = folder / name_for(repository);
  const auto exists = [](const fs::path& path) { return ::access(path.c_str(), F_OK) == 0; };
  // A subfolder stays in use once it exists. Otherwise the folder itself is taken, unless its owner is
  // another repository that is still there.
  return exists(own) || (owner != repository.common_dir() && exists(owner)) ? own : folder;
}

std::optional<fs::path> cache_folder(const Repository& repository) {
  fs::path cache = variable("XDG_CACHE_HOME").value_or("");
  if (!cache.is_absolute()) cache = fs::path(variable("HOME").value_or("")) / ".cache";
  if (!cache.is_absolute()) return std::nullopt;
  return cache / "git-stoa" / name_for(repository);
}

bool can_write(const fs::path& folder) {
  if (::faccessat(AT_FDCWD, folder.c_str(), W_OK | X_OK, AT_EACCESS) == 0) return true;
  return errno == ENOENT && folder.has_relative_path() && can_write(folder.parent_path());
}

disk::Access access_for(const Repository& repository, const fs::path& folder) {
  // The owner can always read and write.
  mode_t mode = wanted_file_mode(repository.config()) | 0600;
  const struct stat nearest = nearest_status(folder);
  const std::optional<disk::Access::Owner> owner = owner_for_files_of_root(repository, nearest);
  // This is the group that new files will have.
  const gid_t group = owner || (nearest.st_mode & S_ISGID) != 0 ? nearest.st_gid : ::getegid();
  const fs::path quarantine = variable("GIT_QUARANTINE_PATH").value_or("");
  // Each folder on the way to the objects can shut out the group or the others, and then the index does too.
  // The folders that also lie above the index protect it already.
  for (fs::path on_the_way : object_folders(repository)) {
    if (on_the_way.filename() == quarantine.filename()) continue;  // None of its objects is stored.
    for (; !lies_within(folder, on_the_way) && on_the_way.has_relative_path();
         on_the_way = on_the_way.parent_path()) {
      struct stat status {};
      if (::stat(on_the_way.c_str(), &status) != 0) status.st_mode = 0;
      if ((status.st_mode & S_IXOTH) == 0) mode &= ~mode_t{0007};
      if ((status.st_mode & (status.st_gid == group ? S_IXGRP : S_IXOTH)) == 0) mode &= ~mode_t{0070};
    }
  }
  // Where the group shares the index, its folder gets the setgid bit, so that all files go to that group.
  const bool inherits_group = (nearest.st_mode & S_ISGID) != 0 && group != ::getegid();
  const bool shared = (mode & S_IRGRP) != 0 && (inherits_group || (mode & S_IWGRP) != 0);
  // Whoever may read the files may enter the folder: each read bit is copied to its execute bit.
  return {mode, static_cast<mode_t>(mode | (mode & 0444) >> 2 | (shared ? S_ISGID : 0U)), owner};
}

}  // namespace stoa::git
