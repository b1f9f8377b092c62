#include "gitbridge/files/file_list.hpp"

#include <algorithm>
#include <map>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/workers.hpp"
#include "gitbridge/files/former_names.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

class NameTest {
 public:
  NameTest(const FileQuery& query, const Scope& scope, const Repository& repository)
      : folder_(scope.superproject ? scope.superproject->path : "") {
    Pattern parts{.ignore_case = query.ignore_case, .exact = true};
    std::vector<std::string> included;
    std::vector<std::string> excluded;
    for (const std::string& name : query.names) {
      if (name.empty()) throw Error(ErrorCode::usage, "a name is empty; without any, all files are listed");
      const bool is_part = !name.starts_with(':') && name.find_first_of("*?[") == std::string::npos;
      (is_part ? parts.snippets : Pathspec::is_exclusion(name) ? excluded : included).push_back(name);
    }
    takes_all_ = parts.snippets.empty() && included.empty();
    if (!parts.snippets.empty()) parts_ = compile(parts);
    if (!included.empty()) included_ = pathspec_for(included, scope, repository);
    not_excluded_ = pathspec_for(excluded, scope, repository);
    if (query.ignore_case && included_) included_->ignore_case();
    if (query.ignore_case) not_excluded_->ignore_case();
  }

  bool passes(std::string_view path) const {
    const bool is_named =
        takes_all_ || (included_ && included_->matches(path)) ||
        (parts_ && !contenders_in(folder_ + std::string(path), *parts_, Quota::one_match()).empty());
    return is_named && not_excluded_->matches(path);
  }

 private:
  bool takes_all_ = false;
  std::string folder_;
  std::unique_ptr<Matcher> parts_;
  std::optional<Pathspec> included_;
  std::optional<Pathspec> not_excluded_;
};

struct NamedPath {
  std::string_view name;
  Presence presence;
  std::uint32_t rank = unranked;
};

std::vector<NamedPath> paths_named(const ScopedSnapshot& scoped, const NameTest& test) {
  constexpr std::uint32_t paths_per_task = 4096;
  const History& history = scoped.snapshot().history;
  std::vector<std::vector<NamedPath>> parts(history.paths() / paths_per_task + 1);
  share_out(parts.size(), std::min(usable_cores(), limits::searching_threads),
            [&](unsigned, std::size_t part) {
              const auto first = static_cast<std::uint32_t>(part * paths_per_task);
              for (PathId path{first}; raw(path) < std::min(first + paths_per_task, history.paths());
                   path = successor(path)) {
                const std::string_view name = history.name_of(path);
                if (!test.passes(name) || !scoped.has_path(name)) continue;
                Presence presence = presence_at(scoped.snapshot(), path);
                const std::uint32_t rank = scoped.selection().newest(presence.held);
                if (rank != unranked) parts[part].push_back({name, std::move(presence), rank});
              }
            });
  std::vector<NamedPath> paths;
  for (std::vector<NamedPath>& part : parts) std::ranges::move(part, std::back_inserter(paths));
  std::ranges::sort(paths, {}, [](const NamedPath& path) { return std::pair(path.rank, path.name); });
  return paths;
}

/// git is asked only about commits that also bring some file.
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
  std::erase_if(removals, [&](CommitId commit) {
    return scoped.graph().parents(commit).size() == 1 &&
           std::ranges::count(history.edits_in(commit), no_blob, &FileEdit::before) == 0;
  });
  const Renames renames = renames_in(history, removals);
  list.may_miss_renames = renames.only_unchanged;
  for (const Rename& rename : renames.found) {
    if (const auto file = removed.find({rename.commit, rename.from}); file != removed.end())
      file->second->renamed_to = rename.to;
  }
}

}  // namespace

FileList list_files(const ScopedSnapshot& scoped, const Scope& scope, const FileQuery& query) {
  std::vector<NamedPath> paths = paths_named(scoped, NameTest(query, scope, scoped.repository()));
  const std::optional<CommitId> head = paths.empty() ? std::nullopt : scoped.head();
  FileList list;
  std::vector<Presence> presences;
  for (NamedPath& path : paths) {
    const bool in_head = head && contains(path.presence.held, scoped.graph().preorder(*head));
    if (in_head && query.only_deleted) continue;
    list.truncated = list.files.size() == query.limit;
    if (list.truncated) break;
    list.files.push_back({std::string(path.name), scoped.selection().commit(path.rank), in_head});
    presences.push_back(std::move(path.presence));
  }
  if (!query.details || list.files.empty()) return list;
  std::vector<Lifetime> lifetimes = Lifetimes(scoped).of(presences);
  BlindSpots blind_spots(scoped);
  for (std::size_t number = 0; number < lifetimes.size(); ++number) {
    ListedFile& file = list.files[number];
    file.lifetime = std::move(lifetimes[number]);
    std::erase_if(file.lifetime.removed,
                  [&](CommitId commit) { return blind_spots.lacks_tree(commit, file.path); });
  }
  add_renames(scoped, list);
  return list;
}

}  // namespace stoa::git
