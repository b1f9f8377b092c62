#include "gitbridge/repo/stamp.hpp"

#include <dirent.h>
#include <unistd.h>

#include <array>
#include <memory>

#include "engine/store/bytes.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// Deeper than any ref's name goes. It stops a loop of symbolic links.
constexpr int deepest_folder = 64;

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

  /// Calls `visit` with each entry's name, whether it may be a folder, and the open folder.
  template <class Visit>
  static void list(const fs::path& folder, Visit visit) {
    const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
    while (const dirent* entry = stream ? ::readdir(stream.get()) : nullptr) {
      const std::string_view name = entry->d_name;
      if (name != "." && name != "..") visit(name, entry->d_type != DT_REG, ::dirfd(stream.get()));
    }
  }

  void add_folder(const fs::path& folder, int depth = 0) {
    list(folder, [&](std::string_view name, bool may_be_folder, int open_folder) {
      const std::optional<std::string> content = read_small_file(name, open_folder);
      add(folder.native() + "/" + std::string(name), content);
      if (!content && may_be_folder && depth < deepest_folder) add_folder(folder / name, depth + 1);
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
  Stamp stamp;
  for (const char* prefix : {"GIT_CONFIG", "HOME=", "XDG_CONFIG_HOME="}) stamp.add_variables(prefix);
  stamp.add("repository", repository.common_dir());
  stamp.add("shared", read_small_file(repository.common_dir() / "config"));
  stamp.add("own", read_small_file(repository.git_dir() / "config.worktree"));
  for (const std::string& file : config.files) stamp.add_file(file);
  if (config.conditional) stamp.add_head(repository.git_dir());
  return stamp.value();
}

std::uint64_t refs_stamp(const Repository& repository) {
  Stamp stamp;
  for (const char* prefix :
       {"GIT_NAMESPACE=", "GIT_NO_REPLACE_OBJECTS=", "GIT_REPLACE_REF_BASE=", "GIT_REF"}) {
    stamp.add_variables(prefix);
  }
  const fs::path& common = repository.common_dir();
  stamp.add_head(common);
  stamp.add_file(common / "packed-refs");
  stamp.add_folder(common / "refs");
  stamp.add_file(shallow_file(repository));
  stamp.add_file(graft_file(repository));
  Stamp::list(common / "worktrees", [&](std::string_view name, bool, int) {
    stamp.add_head(common / "worktrees" / name);
    stamp.add_file(common / "worktrees" / name / "gitdir");
  });
  if (repository.git_dir() != common) {
    if (repository.git_dir().parent_path() != common / "worktrees") stamp.add_head(repository.git_dir());
    stamp.add_folder(repository.git_dir() / "refs");
    // The main worktree's own refs lie among the shared ones, but are not seen from here.
    for (const char* own : {"refs/bisect", "refs/worktree", "refs/rewritten"}) stamp.add_folder(common / own);
  }
  return stamp.value();
}

std::uint64_t objects_stamp(const Repository& repository) {
  Stamp stamp;
  for (const fs::path& objects : object_folders(repository)) {
    Stamp::list(objects, [&](std::string_view folder, bool, int) {
      Stamp::list(objects / folder,
                  [&](std::string_view name, bool, int) { stamp.add(name, std::string(folder)); });
    });
  }
  return stamp.value();
}

}  // namespace stoa::git
