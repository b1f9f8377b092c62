#include "gitbridge/files/file_list.hpp"

#include <algorithm>
#include <map>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/workers.hpp"
#include "gitbridge/files/former_names.hpp"
#include "gitbridge/files/last_version.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

/// Returns whether a name counts as a pathspec, besides as a part of a path.
bool is_also_pathspec(const std::string& name, const Scope& scope, const Repository& repository) {
  if (!name.starts_with(':') && name.find_first_of("*?[") == std::string::npos) return false;
  if (!name.starts_with('/')) return true;
  // A name such as /[id].js is a good part of a path, though as a pathspec it lies outside the repository.
  try {
    pathspec_for({name}, scope, repository);
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// Decides which paths the names of a query ask for.
class NameTest {
 public:
  NameTest(const FileQuery& query, const Scope& scope, const Repository& repository)
      : folders_(scope.superproject ? scope.superproject->paths : std::vector<std::string>{""}) {
    Pattern parts{.ignore_case = query.ignore_case, .exact = true};
    std::vector<std::string> included;
    std::vector<std::string> excluded;
    for (const std::string& name : query.names) {
      if (name.empty()) throw Error(ErrorCode::usage, "a name is empty; without any, all files are listed");
      const bool is_pathspec = is_also_pathspec(name, scope, repository);
      if (is_pathspec && Pathspec::is_exclusion(name)) {
        excluded.push_back(name);
        continue;
      }
      parts.snippets.push_back(name);
      if (is_pathspec) included.push_back(name);
    }
    if (!parts.snippets.empty()) parts_ = compile(parts);
    if (!included.empty()) included_ = pathspec_for(included, scope, repository);
    not_excluded_ = pathspec_for(excluded, scope, repository);
    if (query.ignore_case && included_) included_->ignore_case();
    if (query.ignore_case) not_excluded_->ignore_case();
  }

  bool passes(std::string_view path) const {
    const auto has_a_part = [&](const std::string& folder) {
      return !contenders_in(folder + std::string(path), *parts_, Quota::one_match()).empty();
    };
    const bool is_named =
        !parts_ || (included_ && included_->matches(path)) || std::ranges::any_of(folders_, has_a_part);
    return is_named && not_excluded_->matches(path);
  }

 private:
  std::vector<std::string> folders_;  // What comes before a path, as the user sees it.
  std::unique_ptr<Matcher> parts_;    // Null if there are only exclusions, or no names.
  std::optional<Pathspec> included_;
  std::optional<Pathspec> not_excluded_;
};

struct NamedPath {
  std::string_view name;
  std::vector<Transition> transitions;
  Presence presence;
  std::uint32_t rank = unranked;  ///< That of ListedFile::newest, once it is known.
};

/// Returns the paths that pass the test, and at which some selected commit has a file.
std::vector<NamedPath> paths_named(const ScopedSnapshot& scoped, const NameTest& test) {
  constexpr std::uint32_t paths_per_task = 4096;
  const History& history = scoped.snapshot().history;
  std::vector<std::vector<NamedPath>> parts(history.paths() / paths_per_task + 1);
  share_out(
      parts.size(), std::min(usable_cores(), limits::searching_threads), [&](unsigned, std::size_t part) {
        const auto first = static_cast<std::uint32_t>(part * paths_per_task);
        for (PathId path{first}; raw(path) < std::min(first + paths_per_task, history.paths());
             path = successor(path)) {
          const std::string_view name = history.name_of(path);
          if (!test.passes(name) || !scoped.has_path(name)) continue;
          std::vector<Transition> transitions = transitions_at(history, path, [](BlobId) { return true; });
          Presence presence = presence_of(transitions, scoped.graph());
          if (scoped.selection().newest(presence.held) != unranked)
            parts[part].push_back({name, std::move(transitions), std::move(presence)});
        }
      });
  std::vector<NamedPath> paths;
  for (std::vector<NamedPath>& part : parts) std::ranges::move(part, std::back_inserter(paths));
  return paths;
}

/// Returns when each of the files came and went.
std::vector<Lifetime> lifetimes_of(const ScopedSnapshot& scoped, std::span<const NamedPath> paths) {
  if (paths.empty()) return {};
  std::vector<Presence> presences;
  for (const NamedPath& path : paths) presences.push_back(path.presence);
  std::vector<Lifetime> lifetimes = Lifetimes(scoped).of(presences);
  // A commit whose tree this clone lacks may well have the file.
  BlindSpots blind_spots(scoped);
  for (std::size_t number = 0; number < paths.size(); ++number) {
    std::erase_if(lifetimes[number].removed,
                  [&](CommitId commit) { return blind_spots.lacks_tree(commit, paths[number].name); });
  }
  return lifetimes;
}

/// Gives each path its rank, and sorts them by that and then by name.
void sort_by_last_versions(const ScopedSnapshot& scoped, const LastVersions& last_versions,
                           std::vector<NamedPath>& paths) {
  const auto gone = std::partition(paths.begin(), paths.end(), [&](const NamedPath& path) {
    return !last_versions.needs_removals(path.presence.held);
  });
  for (NamedPath& path : std::span(paths.begin(), gone))
    path.rank = last_versions.newest_holder(path.transitions, {});
  const std::span<NamedPath> rest(gone, paths.end());
  const std::vector<Lifetime> lifetimes = lifetimes_of(scoped, rest);
  for (std::size_t number = 0; number < rest.size(); ++number)
    rest[number].rank = last_versions.newest_holder(rest[number].transitions, lifetimes[number].removed);
  std::ranges::sort(paths, {}, [](const NamedPath& path) { return std::pair(path.rank, path.name); });
}

/// Sets ListedFile::renamed_to. The files must have their lifetimes.
void add_renames(const ScopedSnapshot& scoped, FileList& list) {
  const History& history = scoped.snapshot().history;
  std::vector<CommitId> removals;
  std::map<std::pair<CommitId, std::string_view>, ListedFile*> removed;
  for (ListedFile& file : list.files) {
    if (file.in_head || file.lifetime.removed.empty()) continue;
    removals.push_back(file.lifetime.removed.front());
    removed[{removals.back(), file.path}] = &file;
  }
  sort_distinct(removals);
  // A commit that adds no file renames none. The index lists no edits for a merge, so git is asked about
  // those.
  std::erase_if(removals, [&](CommitId commit) {
    return scoped.graph().parents(commit).size() == 1 &&
           std::ranges::count(history.edits_in(commit), no_blob, &FileEdit::before) == 0;
  });
  const Renames renames = renames_in(scoped, removals);
  list.only_unchanged_renames = renames.only_unchanged;
  list.hit_rename_limit = renames.hit_limit;
  for (const Rename& rename : renames.found) {
    // Of a merge's parents, the first that has a rename counts.
    const auto file = removed.find({rename.commit, rename.from});
    if (file != removed.end() && file->second->renamed_to.empty()) file->second->renamed_to = rename.to;
  }
}

}  // namespace

FileList list_files(const ScopedSnapshot& scoped, const Scope& scope, const FileQuery& query) {
  std::vector<NamedPath> paths = paths_named(scoped, NameTest(query, scope, scoped.repository()));
  if (paths.empty()) return {};
  const std::optional<CommitId> head = scoped.head();
  const auto is_in_head = [&](const NamedPath& path) {
    return head && contains(path.presence.held, scoped.graph().preorder(*head));
  };
  if (query.only_deleted) std::erase_if(paths, is_in_head);
  FileList list{.truncated = paths.size() > query.limit};
  if (query.limit == 0) return list;
  sort_by_last_versions(scoped, LastVersions(scoped, head), paths);
  if (list.truncated) paths.erase(paths.begin() + static_cast<std::ptrdiff_t>(query.limit), paths.end());
  for (const NamedPath& path : paths)
    list.files.push_back({std::string(path.name), scoped.selection().commit(path.rank), is_in_head(path)});
  if (!query.details) return list;
  std::vector<Lifetime> lifetimes = lifetimes_of(scoped, paths);
  for (std::size_t number = 0; number < paths.size(); ++number)
    list.files[number].lifetime = std::move(lifetimes[number]);
  add_renames(scoped, list);
  return list;
}

}  // namespace stoa::git
