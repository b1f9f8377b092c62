#include "gitbridge/index/submodule_names.hpp"

#include <algorithm>
#include <map>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

/// Returns the blobs that the commits of the refs put at a path, each once, newest first.
std::vector<BlobId> blobs_by_arrival(const Snapshot& snapshot, PathId path) {
  std::multimap<std::uint32_t, BlobId> by_rank;
  for (const BlobId blob : snapshot.history.blobs_at(path)) {
    std::uint32_t newest = unranked;
    for (const Transition& transition : snapshot.history.transitions_of(blob)) {
      if (transition.path != path || !transition.arrives) continue;
      const std::uint32_t preorder = snapshot.state.graph().preorder(transition.commit);
      newest = std::min(newest, snapshot.state.date_order().rank_at(preorder));
    }
    if (newest != unranked) by_rank.emplace(newest, blob);
  }
  std::vector<BlobId> blobs;
  for (const auto& [rank, blob] : by_rank) blobs.push_back(blob);
  return blobs;
}

/// Returns the texts of .gitmodules: first the work tree's, and then those of the history, newest first.
std::vector<std::string> versions_of_gitmodules(const Repository& repository, const Snapshot& snapshot) {
  constexpr std::string_view file_name = ".gitmodules";
  std::vector<std::string> texts;
  if (!repository.work_tree().empty())
    texts.push_back(read_regular_file(repository.work_tree() / file_name).value_or(""));
  const std::optional<PathId> path = snapshot.history.find_path(file_name);
  if (!path) return texts;
  const Rewrites rewrites = snapshot.state.rewrites();
  ObjectStore objects(repository, rewrites);
  for (const BlobId blob : blobs_by_arrival(snapshot, *path)) {
    if (!snapshot.state.blob(blob).is_indexed()) continue;
    if (const std::optional<Object> object = objects.read(snapshot.history.name_of(blob), ObjectType::blob))
      texts.emplace_back(object->bytes);
  }
  return texts;
}

}  // namespace

SubmoduleNames::SubmoduleNames(const Repository& repository, const Snapshot& snapshot,
                               const std::vector<std::string>& known_paths) {
  const std::vector<std::string> versions = versions_of_gitmodules(repository, snapshot);
  // One git reads all versions as one file, unless one of them is broken.
  std::string all;
  for (const std::string& version : versions) all.append(version).append("\n");
  if (!add_entries(all)) {
    for (const std::string& version : versions) add_entries(version);
  }
  std::erase_if(entries_,
                [&](const Entry& entry) { return !std::ranges::binary_search(known_paths, entry.path); });
}

/// Adds what a text in the format of .gitmodules declares. Returns false if git cannot parse it.
bool SubmoduleNames::add_entries(std::string_view text) {
  constexpr std::string_view before_name = "submodule.";
  constexpr std::string_view after_name = ".path";
  const GitResult listed = run_git(
      {"config", "-z", "--no-includes", "--file", "-", "--get-regexp", R"(^submodule\..+\.path$)"}, text);
  // git ends with 1 if no key matches.
  if (listed.status > 1) return false;
  for (const std::string_view setting : split(listed.output, '\0')) {
    const std::size_t key_size = setting.find('\n');
    if (key_size == std::string_view::npos) continue;
    const std::size_t name_size = key_size - before_name.size() - after_name.size();
    entries_.push_back({std::string(setting.substr(before_name.size(), name_size)),
                        std::string(setting.substr(key_size + 1))});
  }
  return true;
}

std::string SubmoduleNames::name_at(const std::string& path) const {
  const auto entry = std::ranges::find(entries_, path, &Entry::path);
  return entry == entries_.end() ? path : entry->name;
}

std::vector<std::string> SubmoduleNames::paths_of(const std::string& name) const {
  std::vector<std::string> paths;
  for (const Entry& entry : entries_) {
    if (entry.name == name && std::ranges::find(paths, entry.path) == paths.end())
      paths.push_back(entry.path);
  }
  return paths;
}

}  // namespace stoa::git
