#include "gitbridge/index/submodules.hpp"

#include <map>
#include <set>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// Of a work tree, those that are staged.
std::vector<std::string> staged_submodules(const Repository& repository) {
  std::vector<std::string> paths;
  if (repository.work_tree().empty()) return paths;
  const std::string listed = git_output({"-C", repository.work_tree().string(), "ls-files", "--stage", "-z"});
  for (const std::string_view entry : split(listed, '\0')) {
    if (entry.starts_with("160000 ")) paths.emplace_back(entry.substr(entry.find('\t') + 1));
  }
  return paths;
}

/// The git directory of what is checked out at a path, or an empty path. A path from history may hold
/// anything, so it must lead straight to a folder of the work tree.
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

/// By their names, which may have slashes.
std::map<std::string, fs::path> kept_git_dirs(const fs::path& modules) {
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

/// Those at which a commit that the refs reach has a submodule.
std::vector<std::string> submodule_paths(const Snapshot& snapshot) {
  std::vector<std::string> paths;
  if (!snapshot.exists()) return paths;
  for (const OddBlob& odd : snapshot.state.odd_blobs()) {
    if (odd.cause != OddBlob::Cause::submodule) continue;
    for (const Event& event : snapshot.history.events_of(odd.blob)) {
      if (snapshot.state.date_order().rank_at(snapshot.state.graph().preorder(event.commit)) != unranked)
        paths.emplace_back(snapshot.history.name_of(event.path));
    }
  }
  return paths;
}

}  // namespace

std::vector<Submodule> find_submodules(const Repository& repository, const Snapshot& snapshot) {
  std::vector<std::string> paths = submodule_paths(snapshot);
  std::ranges::move(staged_submodules(repository), std::back_inserter(paths));
  sort_distinct(paths);
  std::map<std::string, Submodule> found;
  std::set<fs::path> git_dirs = {repository.git_dir()};
  for (const std::string& path : paths) {
    const fs::path git_dir = git_dir_at(repository.work_tree(), path);
    if (git_dir.empty()) {
      found[path] = {path};
    } else if (git_dirs.insert(git_dir).second) {
      found[path] = {path, repository.work_tree() / path, true};
    }
  }
  for (const fs::path& owner : {repository.git_dir(), repository.common_dir()}) {
    for (const auto& [name, git_dir] : kept_git_dirs(owner / "modules")) {
      if (!git_dirs.insert(git_dir).second) continue;
      // Another may have taken its path.
      const bool is_taken = found.contains(name) && !found[name].folder.empty();
      const std::string path = is_taken ? ".git/modules/" + name : name;
      if (owner == repository.git_dir() || !is_taken) found[path] = {path, git_dir};
    }
  }
  std::vector<Submodule> submodules;
  submodules.reserve(found.size());
  for (auto& [path, submodule] : found) submodules.push_back(std::move(submodule));
  return submodules;
}

}  // namespace stoa::git
