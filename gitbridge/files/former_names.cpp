#include "gitbridge/files/former_names.hpp"

#include <algorithm>

#include <stoa/error.hpp>

#include "base/workers.hpp"
#include "gitbridge/files/path_history.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/git_renames.hpp"

namespace stoa::git {
namespace {

unsigned asking_threads() { return std::min(usable_cores(), limits::searching_threads); }

std::vector<ObjectId> object_ids_of(const History& history, std::span<const CommitId> commits) {
  std::vector<ObjectId> ids;
  for (const CommitId commit : commits) ids.push_back(history.name_of(commit));
  return ids;
}

/// Returns what git found, with the index's ids for the commits. Throws Error (git) if git gave up.
std::vector<Rename> with_commit_ids(GitRenames listed, const History& history) {
  if (listed.failure) throw Error(ErrorCode::git, "git cannot look for renames: " + listed.failure->reason());
  std::vector<Rename> renames;
  for (GitRename& rename : listed.found) {
    if (const std::optional<CommitId> commit = history.find_commit(rename.commit))
      renames.push_back({*commit, std::move(rename.from), std::move(rename.to)});
  }
  return renames;
}

std::vector<CommitId> births_at(const ScopedSnapshot& scoped, const std::string& path, bool merges) {
  const std::optional<PathId> known = scoped.snapshot().history.find_path(path);
  Presence presence = known ? PathHistory(scoped.snapshot(), *known).presence() : Presence();
  std::erase_if(presence.changes, [&](CommitId commit) {
    return !contains(presence.held, scoped.graph().preorder(commit)) ||
           scoped.selection().rank_of(commit) == unranked ||
           (!merges && scoped.graph().parents(commit).size() > 1);
  });
  return std::move(presence.changes);
}

void add_name(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

}  // namespace

Renames renames_in(const History& history, std::span<const CommitId> commits) {
  constexpr std::size_t most_per_run = 256;
  const std::size_t per_run = std::clamp<std::size_t>(commits.size() / asking_threads(), 1, most_per_run);
  std::vector<Renames> parts((commits.size() + per_run - 1) / per_run);
  share_out(parts.size(), asking_threads(), [&](unsigned, std::size_t part) {
    const auto some = commits.subspan(part * per_run, std::min(per_run, commits.size() - part * per_run));
    const std::vector<ObjectId> ids = object_ids_of(history, some);
    GitRenames listed = ask_git_for_renames(ids, {"-M"});
    parts[part].only_unchanged = listed.failure.has_value();
    if (listed.failure) listed = ask_git_for_renames(ids, {"-M100%"});
    if (!listed.failure) parts[part].found = with_commit_ids(std::move(listed), history);
  });
  Renames all;
  for (Renames& part : parts) {
    std::ranges::move(part.found, std::back_inserter(all.found));
    all.only_unchanged |= part.only_unchanged;
  }
  return all;
}

Renames renames_before(const ScopedSnapshot& scoped, const std::string& path) {
  Renames all;
  std::vector<std::string> names = {path};
  for (std::size_t next = 0; next < names.size(); ++next) {
    const std::string name = names[next];
    // A merge counts only where it brings the file itself, as that of a subtree does.
    std::vector<CommitId> births = births_at(scoped, name, true);
    const std::optional<PathId> known = scoped.snapshot().history.find_path(name);
    const Intervals held = known ? PathHistory(scoped.snapshot(), *known).presence().held : Intervals();
    std::erase_if(births, [&](CommitId commit) {
      bool has_it = false;
      for (const CommitId parent : scoped.graph().parents(commit))
        has_it |= contains(held, scoped.graph().preorder(parent));
      return has_it && !scoped.follows_first_parents();
    });
    Renames found = renames_in(scoped.snapshot().history, births);
    all.only_unchanged |= found.only_unchanged;
    for (Rename& rename : found.found) {
      if (rename.to != name) continue;
      add_name(names, rename.from);
      all.found.push_back(std::move(rename));
    }
  }
  return all;
}

FollowedFile follow_as_git(const ScopedSnapshot& scoped, const std::string& path, const Arguments& options,
                           bool merges) {
  const History& history = scoped.snapshot().history;
  FollowedFile file{{path}};
  for (std::size_t next = 0; next < file.names.size(); ++next) {
    const std::vector<CommitId> births = births_at(scoped, file.names[next], merges);
    Arguments question = options;
    question.emplace_back("--follow");
    const Arguments pathspecs = {exact_pathspec(file.names[next])};
    // After a rename git follows the older name, so each commit gets a git of its own.
    std::vector<std::vector<Rename>> sources(births.size());
    share_out(births.size(), asking_threads(), [&](unsigned, std::size_t birth) {
      const ObjectId commit = history.name_of(births[birth]);
      sources[birth] = with_commit_ids(ask_git_for_renames({&commit, 1}, question, pathspecs), history);
    });
    file.births.insert(file.births.end(), births.begin(), births.end());
    for (const std::vector<Rename>& pairs : sources) {
      for (const Rename& pair : pairs) add_name(file.names, pair.from);
    }
  }
  return file;
}

}  // namespace stoa::git
