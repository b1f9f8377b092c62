#include "gitbridge/repo/stamp.hpp"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <memory>

#include "base/bytes.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// Deeper than any ref's name goes. It stops a loop of symbolic links.
constexpr int deepest_folder = 64;

/// Longer than a tick of any file system's clock, with room for a file server's to differ a little.
constexpr std::int64_t settling_seconds = 5;

/// A sum of hashes, so that the order in which a folder lists its files does not matter.
class Stamp {
 public:
  void add(std::string_view name, const std::optional<std::string>& content) {
    if (content) value_ += hash_of(*content, hash_of(name));
  }
  void add_file(const fs::path& path) { add(path.native(), read_small_file(path)); }

  void add_variables(std::string_view prefix) {
    for (char** entry = environ; *entry != nullptr; ++entry) {
      if (std::string_view(*entry).starts_with(prefix)) add("", *entry);
    }
  }

  /// Calls `visit` with each entry's name, which ends in a NUL, and the open folder.
  template <class Visit>
  static void list(const fs::path& folder, Visit visit) {
    const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
    while (const dirent* entry = stream ? ::readdir(stream.get()) : nullptr) {
      const std::string_view name = entry->d_name;
      if (name != "." && name != "..") visit(name, ::dirfd(stream.get()));
    }
  }

  void add_folder(const fs::path& folder, std::int64_t settled, int depth = 0) {
    const std::uint64_t seed = hash_of(folder.native());
    list(folder, [&](std::string_view name, int open_folder) {
      struct stat facts {};
      if (::fstatat(open_folder, name.data(), &facts, 0) != 0) return;
      if (S_ISDIR(facts.st_mode)) {
        if (depth < deepest_folder) add_folder(folder / name, settled, depth + 1);
      } else if (facts.st_ctim.tv_sec < settled) {
        const std::array<std::int64_t, 5> inode = {static_cast<std::int64_t>(facts.st_ino), facts.st_size,
                                                   facts.st_mtim.tv_sec, facts.st_ctim.tv_sec,
                                                   facts.st_ctim.tv_nsec};
        value_ += hash_of({reinterpret_cast<const char*>(inode.data()), sizeof inode}, hash_of(name, seed));
      } else {
        value_ += hash_of(read_small_file(name, open_folder).value_or(""), hash_of(name, seed));
      }
    });
  }

  void add_head(const fs::path& git_dir) {
    add_file(git_dir / "HEAD");
    add_file(git_dir / "reftable/tables.list");
  }

  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

}  // namespace

std::uint64_t settings_stamp(const Repository& repository, const Config& config) {
  if (config.opaque) return unknown_stamp;
  Stamp stamp;
  for (const char* prefix : {"GIT_CONFIG_", "HOME=", "XDG_CONFIG_HOME="}) stamp.add_variables(prefix);
  stamp.add(Config::kept_keys, "");
  stamp.add("repository", repository.common_dir());
  stamp.add("shared", read_small_file(repository.common_dir() / "config"));
  stamp.add("own", read_small_file(repository.git_dir() / "config.worktree"));
  for (const std::string& file : config.files) stamp.add_file(file);
  if (config.conditional) stamp.add_head(repository.git_dir());
  return stamp.value();
}

std::uint64_t refs_stamp(const Repository& repository, std::int64_t settled) {
  if (!repository.has_plain_refs()) return unknown_stamp;
  Stamp stamp;
  for (const char* prefix :
       {"GIT_NAMESPACE=", "GIT_NO_REPLACE_OBJECTS=", "GIT_REPLACE_REF_BASE=", "GIT_REF"}) {
    stamp.add_variables(prefix);
  }
  const fs::path& common = repository.common_dir();
  stamp.add_head(common);
  stamp.add_file(common / "packed-refs");
  stamp.add_folder(common / "refs", settled);
  stamp.add_file(shallow_file(repository));
  stamp.add_file(graft_file(repository));
  Stamp::list(common / "worktrees", [&](std::string_view name, int) {
    stamp.add_head(common / "worktrees" / name);
    stamp.add_file(common / "worktrees" / name / "gitdir");
  });
  if (repository.git_dir() != common) {
    if (repository.git_dir().parent_path() != common / "worktrees") stamp.add_head(repository.git_dir());
    stamp.add_folder(repository.git_dir() / "refs", settled);
    // The main worktree's own refs lie among the shared ones, but are not seen from here.
    for (const char* own : {"refs/bisect", "refs/worktree", "refs/rewritten"})
      stamp.add_folder(common / own, settled);
  }
  return stamp.value();
}

std::int64_t settled_time() { return std::time(nullptr) - settling_seconds; }

std::uint64_t objects_stamp(const Repository& repository) {
  Stamp stamp;
  for (const fs::path& objects : object_folders(repository)) {
    Stamp::list(objects, [&](std::string_view folder, int) {
      Stamp::list(objects / folder,
                  [&](std::string_view name, int) { stamp.add(name, std::string(folder)); });
    });
  }
  return stamp.value();
}

}  // namespace stoa::git
