#include "gitbridge/repo/stamp.hpp"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <memory>

#include "base/bytes.hpp"
#include "base/system.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// No ref's name goes this deep. The limit stops a loop of symbolic links.
constexpr int deepest_folder = 64;
/// This is longer than a tick of any file system's clock, with room for a file server's to differ a little.
constexpr std::int64_t settling_seconds = 5;
/// The upper half of a stamp of objects covers all but the loose ones.
constexpr int loose_bits = 32;

/// Calls `visit` with each entry's name, which ends in a NUL, and the open folder.
template <class Visit>
void list_folder(const fs::path& folder, Visit visit) {
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
  while (const dirent* entry = stream ? ::readdir(stream.get()) : nullptr) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") visit(name, ::dirfd(stream.get()));
  }
}

/// A file somewhere below a folder.
struct FoundFile {
  const fs::path& folder;
  int open_folder;
  std::string_view name;
  struct stat facts;

  std::string read() const { return read_small_file(name, open_folder).value_or(""); }
};

template <class Visit>
void list_files(const fs::path& folder, const Visit& visit, int depth = 0) {
  list_folder(folder, [&](std::string_view name, int open_folder) {
    FoundFile file{folder, open_folder, name, {}};
    if (::fstatat(open_folder, name.data(), &file.facts, 0) != 0) return;
    if (!S_ISDIR(file.facts.st_mode)) return visit(file);
    if (depth < deepest_folder) list_files(folder / name, visit, depth + 1);
  });
}

/// A sum of hashes, so that the order in which a folder lists its files does not matter.
class Stamp {
 public:
  void add(std::string_view name, const std::optional<std::string>& content) {
    if (content) value_ += hash_of(*content, hash_of(name));
  }
  void add_file(const fs::path& path) { add(path.native(), read_small_file(path)); }

  void add_variables(std::string_view prefix) {
    for (char** entry = system::environment(); *entry != nullptr; ++entry) {
      if (std::string_view(*entry).starts_with(prefix)) add("", *entry);
    }
  }

  /// Adds a file by its inode if that last changed before `settled`, and otherwise by its content.
  void add_file(const FoundFile& file, std::int64_t settled) {
    const std::uint64_t seed = hash_of(file.name, hash_of(file.folder.native()));
    const struct stat& facts = file.facts;
    const std::timespec changed = system::changed_at(facts);
    const std::array<std::int64_t, 5> inode = {static_cast<std::int64_t>(facts.st_ino), facts.st_size,
                                               system::modified_at(facts).tv_sec, changed.tv_sec,
                                               changed.tv_nsec};
    value_ += changed.tv_sec < settled
                  ? hash_of({reinterpret_cast<const char*>(inode.data()), sizeof inode}, seed)
                  : hash_of(file.read(), seed);
  }
  void add_file(const fs::path& path, std::int64_t settled) {
    FoundFile file{path, AT_FDCWD, path.native(), {}};
    if (::stat(path.c_str(), &file.facts) == 0) add_file(file, settled);
  }
  void add_folder(const fs::path& folder, std::int64_t settled) {
    list_files(folder, [&](const FoundFile& file) { add_file(file, settled); });
  }

  void add_head(const fs::path& git_dir) {
    add_file(git_dir / "HEAD");
    add_file(git_dir / "reftable/tables.list");
  }

  /// Adds what bears on the refs, other than the HEADs and the shared files of refs.
  void add_surroundings_of_refs(const Repository& repository, std::int64_t settled) {
    for (const char* prefix :
         {"GIT_NAMESPACE=", "GIT_NO_REPLACE_OBJECTS=", "GIT_REPLACE_REF_BASE=", "GIT_REF"})
      add_variables(prefix);
    add_file(shallow_file(repository));
    add_file(graft_file(repository));
    const fs::path& common = repository.common_dir();
    if (repository.git_dir() == common) return;
    add_folder(repository.git_dir() / "refs", settled);
    // The main worktree's own refs lie among the shared ones, but are not seen from here.
    for (const char* own : {"refs/bisect", "refs/worktree", "refs/rewritten"})
      add_folder(common / own, settled);
  }

  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

/// Returns the git directories of all worktrees, this one first and then the main one.
std::vector<fs::path> git_dirs_of(const Repository& repository) {
  std::vector<fs::path> folders = {repository.git_dir()};
  const auto add = [&](const fs::path& folder) {
    if (folder != repository.git_dir()) folders.push_back(folder);
  };
  add(repository.common_dir());
  list_folder(repository.common_dir() / "worktrees",
              [&](std::string_view name, int) { add(repository.common_dir() / "worktrees" / name); });
  return folders;
}

template <class Visit>
void list_objects(const Repository& repository, Visit visit) {
  for (const fs::path& objects : object_folders(repository)) {
    list_folder(objects, [&](std::string_view folder, int) {
      list_folder(objects / folder, [&](std::string_view name, int) { visit(std::string(folder), name); });
    });
  }
}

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
  stamp.add_surroundings_of_refs(repository, settled);
  stamp.add_file(repository.common_dir() / "packed-refs", settled);
  stamp.add_folder(repository.common_dir() / "refs", settled);
  for (const fs::path& git_dir : git_dirs_of(repository)) {
    stamp.add_head(git_dir);
    if (git_dir != repository.common_dir()) stamp.add_file(git_dir / "gitdir");
  }
  return stamp.value();
}

std::int64_t settled_time() { return std::time(nullptr) - settling_seconds; }

RefFiles read_ref_files(const Repository& repository) {
  if (!repository.has_plain_refs()) return {};
  const fs::path& common = repository.common_dir();
  RefFiles files;
  Stamp frame;
  frame.add_surroundings_of_refs(repository, /*settled=*/0);
  frame.add("packed", read_small_file(common / "packed-refs").value_or(""));
  for (const char* key : {"core.usereplacerefs", "extensions.objectformat"})
    frame.add(key, repository.config().text(key));
  for (const fs::path& git_dir : git_dirs_of(repository)) {
    const std::string head = read_small_file(git_dir / "HEAD").value_or("");
    const std::optional<ObjectId> detached = ObjectId::from_hex(trimmed(head));
    if (!detached && !head.starts_with("ref: refs/heads/")) return {};
    if (git_dir != common && trimmed(read_small_file(git_dir / "gitdir").value_or("")).empty()) return {};
    if (detached) files.detached_heads.push_back(*detached);
    frame.add_file(git_dir / "reftable/tables.list");
  }
  list_files(common / "refs", [&](const FoundFile& file) {
    const std::string name = (file.folder / file.name).lexically_relative(common);
    const std::string content = file.read();
    files.loose[name] = hash_of(content);
    if (!ObjectId::from_hex(trimmed(content))) files.symbolic.push_back(name);
  });
  files.frame = frame.value();
  return files;
}

std::uint64_t objects_stamp(const Repository& repository) {
  Stamp loose;
  Stamp others;
  list_objects(repository, [&](const std::string& folder, std::string_view name) {
    // Loose objects lie in folders that are named after their first two digits.
    (folder.size() == 2 ? loose : others).add(name, folder);
  });
  return others.value() << loose_bits | loose.value() >> loose_bits;
}

Arrivals::Arrivals(const Repository& repository, std::uint64_t stamp_then, std::uint64_t stamp_now)
    : has_new_packs_(stamp_then == unknown_stamp || stamp_then >> loose_bits != stamp_now >> loose_bits) {
  if (has_new_packs_ || stamp_then == stamp_now) return;
  list_objects(repository, [&](const std::string& folder, std::string_view name) {
    if (const std::optional<ObjectId> id = ObjectId::from_hex(folder + std::string(name))) loose_.insert(*id);
  });
}

}  // namespace stoa::git
