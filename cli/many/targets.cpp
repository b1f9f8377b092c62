#include "cli/many/targets.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <stoa/error.hpp>

#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

bool is_there(const fs::path& path) {
  std::error_code absent;
  return fs::exists(fs::symlink_status(path, absent));
}

bool is_repository(const fs::path& folder) {
  return is_there(folder / ".git") ||
         (is_there(folder / "HEAD") && is_there(folder / "objects") && is_there(folder / "refs"));
}

/// Returns the git directory that all work trees of the folder's repository share, as far as their files
/// tell.
fs::path identity_of(const fs::path& folder) {
  constexpr std::string_view start = "gitdir: ";
  fs::path git_dir = is_there(folder / ".git") ? folder / ".git" : folder;
  std::error_code unknown;
  if (!fs::is_directory(git_dir, unknown)) {
    const std::string link = git::read_small_file(git_dir).value_or("");
    if (link.starts_with(start)) git_dir = folder / git::trimmed(link).substr(start.size());
    if (const auto common = git::read_small_file(git_dir / "commondir")) git_dir /= git::trimmed(*common);
  }
  const fs::path real = fs::canonical(git_dir, unknown);
  return unknown ? git_dir : real;
}

std::string without_final_slashes(std::string name) {
  while (name.size() > 1 && name.ends_with('/')) name.pop_back();
  return name;
}

/// Adds the repositories below a folder, which the user knows as `name`. A symbolic link counts only if it
/// leads straight to a repository, so that the search cannot go round in circles.
void look_below(const std::string& name, const fs::path& folder, std::vector<Target>& found) {
  std::error_code fault;
  for (fs::directory_iterator entry(folder, fault), end; !fault && entry != end; entry.increment(fault)) {
    std::error_code gone;
    const std::string own_name = entry->path().filename().string();
    if (!entry->is_directory(gone) || own_name == ".git") continue;
    const std::string below = name == "." ? own_name : (fs::path(name) / own_name).string();
    if (is_repository(entry->path())) {
      found.push_back({Target::Kind::root, below, entry->path().string()});
    } else if (!entry->is_symlink(gone)) {
      look_below(below, entry->path(), found);
    }
  }
  if (fault) found.push_back({Target::Kind::unreadable, name, fault.message()});
}

std::vector<Target> targets_under(const std::string& name) {
  const fs::path folder = fs::absolute(name);
  std::vector<Target> found;
  if (is_repository(folder)) found.push_back({Target::Kind::root, name, folder.string()});
  if (found.empty() || is_there(folder / ".git")) look_below(name, folder, found);
  if (found.empty()) throw Error(ErrorCode::no_repository, "there is no repository under '" + name + '\'');
  std::ranges::sort(found, {}, &Target::name);
  return found;
}

}  // namespace

std::vector<Target> targets_of(const ManyOptions& options) {
  if (options.places.empty()) return {{Target::Kind::current, ".", fs::current_path().string()}};
  std::vector<Target> targets;
  std::set<fs::path> seen;
  for (const ManyOptions::Place& place : options.places) {
    const std::string name = without_final_slashes(place.folder);
    if (!place.holds_many) {
      const fs::path folder = fs::absolute(name);
      targets.push_back(
          {is_repository(folder) ? Target::Kind::named_root : Target::Kind::named, name, folder.string()});
      continue;
    }
    for (Target& target : targets_under(name)) {
      if (target.kind == Target::Kind::unreadable || seen.insert(identity_of(target.folder)).second)
        targets.push_back(std::move(target));
    }
  }
  return targets;
}

}  // namespace stoa::cli
