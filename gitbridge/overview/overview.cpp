#include "gitbridge/overview/overview.hpp"

#include <algorithm>

#include "base/sorting.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/overview/file_role.hpp"
#include "gitbridge/overview/ref_names.hpp"
#include "gitbridge/repo/glob.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

/// Returns the refs that an option such as --tags=v1 names. As in git, a pattern without a wildcard names a
/// folder.
std::vector<NamedCommit> refs_for(const RepositoryIndex& index, const std::string& option) {
  if (option == "--all") return index.refs("refs/");
  const std::string_view prefix = option.starts_with("--tags")       ? tag_prefix
                                  : option.starts_with("--branches") ? branch_prefix
                                                                     : remote_prefix;
  std::vector<NamedCommit> refs = index.refs(prefix);
  if (option.find('=') == std::string::npos) return refs;
  std::string pattern = option.substr(option.find('=') + 1);
  if (pattern.find_first_of("*?[\\") == std::string::npos) pattern += pattern.ends_with('/') ? "*" : "/*";
  const Glob glob(pattern, {});
  std::erase_if(refs, [&](const NamedCommit& ref) { return !glob.matches(short_name(ref.name)); });
  return refs;
}

/// Appends each stash that the index holds. Its untracked files, which are its third parent, count too.
void add_stashes(const RepositoryIndex& index, const MatchCounts& counts, std::vector<RefMatches>& refs) {
  if (index.refs("refs/stash").empty()) return;
  const Snapshot& snapshot = index.snapshot();
  std::size_t number = 0;
  for (const ObjectId& name : parse_ids(git_output({"rev-list", "--walk-reflogs", "refs/stash", "--"}))) {
    if (const std::optional<CommitId> stash = snapshot.history.find_commit(name)) {
      const Slice<CommitId> parents = snapshot.state.graph().parents(*stash);
      refs.push_back({"stash@{" + std::to_string(number) + '}', *stash,
                      counts.in(*stash).matches + (parents.size() == 3 ? counts.in(parents[2]).matches : 0)});
    }
    ++number;
  }
}

/// Returns the newest commit that left no match, of HEAD's history if any there did. All matches together are
/// taken for one line, which comes and goes as any other does.
std::optional<CommitId> last_removal_of(const MatchHistory& history, const MatchCounts& counts) {
  const ScopedSnapshot& scoped = history.scoped;
  const Presence presence{counts.holders(), counts.changes()};
  std::vector<CommitId> removals = Lifetimes(scoped).of({&presence, 1}).front().removed;
  BlindSpots blind_spots(scoped, history.search);
  std::erase_if(removals, [&](CommitId commit) {
    return std::ranges::any_of(history.paths, [&](const MatchedPath& path) {
      const FileChange* change = path.change_in(commit);
      return change != nullptr && change->before != nullptr &&
             blind_spots.hides(commit, path.path(), change->before->blob);
    });
  });
  if (const std::optional<CommitId> head = scoped.head()) {
    Ancestry of_head(scoped.graph(), *head);
    for (const CommitId commit : removals) {
      if (of_head.has(commit)) return commit;
    }
  }
  return removals.empty() ? std::nullopt : std::optional(removals.front());
}

struct MatchingFile {
  FileRole role{};
  std::string_view name;
  const MatchedPath* path = nullptr;
  const BlobCensus::Entry* version = nullptr;  ///< Null if the commit has it from its first parent.
};

/// Returns the matching files of the oldest selected commit that has any, by role and name.
std::vector<MatchingFile> first_matching_files(const MatchHistory& history, CommitId commit) {
  const ScopedSnapshot& scoped = history.scoped;
  std::vector<MatchingFile> files;
  const auto add = [&](const MatchedPath& path, const BlobCensus::Entry* version) {
    const std::string_view name = scoped.snapshot().history.name_of(path.path());
    files.push_back({role_of(name), name, &path, version});
  };
  // As a rule the commit brings its matches itself, which spares a look at the other paths.
  for (const MatchedPath& path : history.paths) {
    const FileChange* change = path.change_in(commit);
    if (change != nullptr && change->after != nullptr) add(path, change->after);
  }
  if (files.empty()) {
    for (const MatchedPath& path : history.paths) {
      if (contains(holders_at(path, scoped.graph()), scoped.graph().preorder(commit))) add(path, nullptr);
    }
  }
  std::ranges::sort(files, {}, [](const MatchingFile& file) { return std::tie(file.role, file.name); });
  return files;
}

}  // namespace

std::vector<RefMatches> count_in_refs(const RepositoryIndex& index, const MatchHistory& history,
                                      const MatchCounts& counts, const RefChoice& choice) {
  std::vector<NamedCommit> refs = choice.options.empty() ? index.refs("refs/") : std::vector<NamedCommit>();
  std::vector<Glob> excluded;
  for (const std::string& option : choice.options) {
    if (option.starts_with("--exclude=")) {
      excluded.emplace_back(option.substr(option.find('=') + 1), Glob::Options());
      continue;
    }
    for (NamedCommit& ref : refs_for(index, option)) {
      const std::string_view name = option == "--all" ? std::string_view(ref.name) : short_name(ref.name);
      if (std::ranges::none_of(excluded, [&](const Glob& glob) { return glob.matches(name); }))
        refs.push_back(std::move(ref));
    }
    excluded.clear();
  }
  sort_by_version(refs, index.repository().config());
  erase_repeats(refs, &NamedCommit::name);
  std::vector<RefMatches> counted;
  counted.reserve(refs.size());
  for (NamedCommit& ref : refs)
    counted.push_back({std::move(ref.name), ref.commit, counts.in(ref.commit).matches});
  if (choice.stashes) add_stashes(index, counts, counted);
  if (choice.selected) {
    std::erase_if(counted, [&](const RefMatches& ref) {
      return history.scoped.selection().rank_of(ref.commit) == unranked;
    });
  }
  return counted;
}

std::optional<ShownLine> first_match(const MatchHistory& history, const MatchCounts& counts) {
  const ScopedSnapshot& scoped = history.scoped;
  const std::optional<std::uint32_t> rank = scoped.selection().oldest(counts.holders());
  if (!rank) return std::nullopt;
  const CommitId commit = scoped.selection().commit(*rank);
  const std::vector<MatchingFile> files = first_matching_files(history, commit);
  std::optional<ShownLine> best;
  std::size_t best_rank = 0;
  for (const MatchingFile& file : std::span(files).first(std::min(files.size(), compared_files))) {
    if (file.role != files.front().role) break;
    const BlobCensus::Entry& version =
        file.version != nullptr
            ? *file.version
            : VersionsAtPath(*file.path, scoped.graph()).in(scoped.graph().preorder(commit));
    for (const Occurrence& hit : history.census.hits_of(version)) {
      if (best && declaration_rank_of(*hit.details) >= best_rank) continue;
      best_rank = declaration_rank_of(*hit.details);
      best = {commit, std::string(file.name), file.path->path(), version.blob, hit};
    }
  }
  if (!best) throw_damaged("a file's changes do not add up");
  return best;
}

std::optional<Overview> overview_of(const RepositoryIndex& index, const MatchHistory& history, bool stashes) {
  const MatchCounts counts(history);
  std::optional<ShownLine> first = first_match(history, counts);
  if (!first) return std::nullopt;
  Overview overview{std::move(*first), true};
  for (const CommitId parent : history.scoped.graph().parents(overview.first.commit)) {
    overview.first_is_new &= counts.in(parent).matches == 0;
    if (history.scoped.follows_first_parents()) break;
  }
  if (const std::optional<CommitId> head = history.scoped.head()) overview.in_head = counts.in(*head);
  if (overview.in_head.matches == 0) overview.last_removal = last_removal_of(history, counts);
  overview.refs = count_in_refs(index, history, counts, {{"--branches", "--remotes", "--tags"}, stashes});
  return overview;
}

}  // namespace stoa::git
