#include "gitbridge/index/submodules.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/index/submodule_names.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// Returns the paths of the submodules that are staged in the work tree, if there is one.
std::vector<std::string> staged_submodules(const Repository& repository) {
  std::vector<std::string> paths;
  if (repository.work_tree().empty()) return paths;
  const std::string listed = git_output({"-C", repository.work_tree().string(), "ls-files", "--stage", "-z"});
  for (const std::string_view entry : split(listed, '\0')) {
    if (entry.starts_with("160000 ")) paths.emplace_back(entry.substr(entry.find('\t') + 1));
  }
  return paths;
}

/// Returns the git directory of what is checked out at a path, or an empty path. A path from history may hold
/// anything, so it counts only if it leads straight to a folder of the work tree.
fs::path git_dir_at(const fs::path& work_tree, const std::string& path) {
  std::error_code absent;
  const fs::path folder = fs::canonical(work_tree, absent) / path;
  if (work_tree.empty() || path.starts_with('/') || fs::canonical(folder, absent) != folder) return {};
  if (fs::is_directory(folder / ".git", absent)) return fs::canonical(folder / ".git", absent);
  constexpr std::string_view start = "gitdir: ";
  const std::string link = read_small_file(folder / ".git").value_or("");
  return link.starts_with(start) ? fs::canonical(folder / trimmed(link).substr(start.size()), absent)
                                 : fs::path();
}

/// Returns the git directories in a folder such as .git/modules by their names, which may have slashes.
std::map<std::string, fs::path> git_dirs_in(const fs::path& modules) {
  std::map<std::string, fs::path> found;
  std::error_code absent;
  for (fs::recursive_directory_iterator entry(modules, absent), end; entry != end; entry.increment(absent)) {
    if (!fs::is_regular_file(entry->path() / "HEAD", absent) ||
        !fs::is_directory(entry->path() / "objects", absent))
      continue;
    found[entry->path().lexically_relative(modules).string()] = fs::canonical(entry->path(), absent);
    entry.disable_recursion_pending();
  }
  return found;
}

/// Returns the paths at which a commit that the refs reach has a submodule, some of them more than once.
std::vector<std::string> submodule_paths(const Snapshot& snapshot) {
  std::vector<std::string> paths;
  if (!snapshot.exists()) return paths;
  for (const OddBlob& odd : snapshot.state.odd_blobs()) {
    if (odd.cause != OddBlob::Cause::submodule) continue;
    for (const Transition& transition : snapshot.history.transitions_of(odd.blob)) {
      if (snapshot.state.date_order().rank_at(snapshot.state.graph().preorder(transition.commit)) != unranked)
        paths.emplace_back(snapshot.history.name_of(transition.path));
    }
  }
  return paths;
}

/// Collects the repositories of submodules, each once: first those that are checked out, then those that are
/// only kept in a git directory. What is left over is absent.
class SubmoduleFinder {
 public:
  SubmoduleFinder(const Repository& repository, const Snapshot& snapshot)
      : repository_(repository), snapshot_(snapshot), paths_(submodule_paths(snapshot)) {
    std::ranges::move(staged_submodules(repository), std::back_inserter(paths_));
    sort_distinct(paths_);
  }

  std::vector<Submodule> find() && {
    const std::map<std::string, fs::path> kept = git_dirs_in(repository_.git_dir() / "modules");
    std::vector<std::string> vacant_paths;
    for (const std::string& path : paths_) {
      const fs::path git_dir = git_dir_at(repository_.work_tree(), path);
      if (git_dir.empty()) {
        vacant_paths.push_back(path);
      } else {
        add_checked_out(path, git_dir, kept);
      }
    }
    for (const auto& [name, git_dir] : kept) add_kept(name, git_dir);
    // A linked worktree has clones of its own. Those of the main one stand in where it has none.
    for (const auto& [name, git_dir] : git_dirs_in(repository_.common_dir() / "modules")) {
      if (!present_names_.contains(name)) add_kept(name, git_dir);
    }
    for (const std::string& path : vacant_paths) {
      if (!present_names_.contains(names().name_at(path))) found_.push_back({path});
    }
    std::ranges::sort(found_, {}, &Submodule::path);
    return std::move(found_);
  }

 private:
  /// Reads .gitmodules when that is first needed, so never in a repository without submodules.
  const SubmoduleNames& names() {
    if (!names_) names_.emplace(repository_, snapshot_, paths_);
    return *names_;
  }

  void add_checked_out(const std::string& path, const fs::path& git_dir,
                       const std::map<std::string, fs::path>& kept) {
    if (!git_dirs_.insert(git_dir).second) return;
    // Where the repository lies tells its name more surely than .gitmodules does.
    const auto own = std::ranges::find_if(kept, [&](const auto& entry) { return entry.second == git_dir; });
    add(own != kept.end() ? own->first : names().name_at(path),
        {.path = path, .folder = repository_.work_tree() / path, .is_checked_out = true});
  }

  void add_kept(const std::string& name, const fs::path& git_dir) {
    if (!git_dirs_.insert(git_dir).second) return;
    const std::vector<std::string> paths = names().paths_of(name);
    const std::string last_path = paths.empty() ? name : paths.front();
    // Another submodule, present or not, may have taken that path since.
    const bool is_taken = names().name_at(last_path) != name ||
                          std::ranges::find(found_, last_path, &Submodule::path) != found_.end();
    add(name, {.path = is_taken ? ".git/modules/" + name : last_path, .folder = git_dir});
  }

  void add(const std::string& name, Submodule submodule) {
    present_names_.insert(name);
    submodule.former_paths = names().paths_of(name);
    std::erase(submodule.former_paths, submodule.path);
    found_.push_back(std::move(submodule));
  }

  const Repository& repository_;
  const Snapshot& snapshot_;
  std::vector<std::string> paths_;  // Sorted.
  std::optional<SubmoduleNames> names_;
  std::set<fs::path> git_dirs_ = {repository_.git_dir()};  // Those that must not be searched again.
  std::set<std::string> present_names_;
  std::vector<Submodule> found_;
};

}  // namespace

std::vector<Submodule> find_submodules(const Repository& repository, const Snapshot& snapshot) {
  return SubmoduleFinder(repository, snapshot).find();
}

}  // namespace stoa::git
