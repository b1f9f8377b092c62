#include "gitbridge/files/former_names.hpp"

#include <algorithm>

#include <stoa/error.hpp>

#include "base/workers.hpp"
#include "gitbridge/history/presence.hpp"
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

Presence presence_at(const Snapshot& snapshot, const std::string& path) {
  const std::optional<PathId> known = snapshot.history.find_path(path);
  if (!known) return {};
  std::vector<Transition> transitions = transitions_at(snapshot.history, *known, [](BlobId) { return true; });
  return presence_of(transitions, snapshot.state.graph());
}

/// Returns the selected commits that have a file which their first parents lack.
std::vector<CommitId> births_of(const ScopedSnapshot& scoped, const Presence& file) {
  std::vector<CommitId> births = file.changes;
  std::erase_if(births, [&](CommitId commit) {
    return !contains(file.held, scoped.graph().preorder(commit)) ||
           scoped.selection().rank_of(commit) == unranked;
  });
  return births;
}

void add_name(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

void add_all(Renames& all, Renames more) {
  std::ranges::move(more.found, std::back_inserter(all.found));
  all.only_unchanged |= more.only_unchanged;
  all.hit_limit |= more.hit_limit;
}

/// A subtree merge moves the files of its second parent, so a merge is compared with every parent that the
/// scope follows.
std::string parents_option(const ScopedSnapshot& scoped) {
  return scoped.follows_first_parents() ? "--diff-merges=first-parent" : "--diff-merges=separate";
}

/// Asks git about the commits, on several threads. `detection` is -M, or -C to find copies too.
Renames ask_in_batches(const ScopedSnapshot& scoped, std::span<const CommitId> commits,
                       const std::string& detection, const Arguments& more_options = {}) {
  // A batch pays for the start of its git, and yet is small enough for the threads to end together.
  constexpr std::size_t largest_batch = 256;
  const History& history = scoped.snapshot().history;
  const std::size_t size = std::clamp<std::size_t>(commits.size() / asking_threads(), 1, largest_batch);
  std::vector<Renames> batches((commits.size() + size - 1) / size);
  share_out(batches.size(), asking_threads(), [&](unsigned, std::size_t number) {
    const std::vector<ObjectId> ids = object_ids_of(
        history, commits.subspan(number * size, std::min(size, commits.size() - number * size)));
    Arguments options = more_options;
    options.insert(options.end(), {parents_option(scoped), detection});
    GitRenames listed = ask_git_for_renames(ids, options);
    Renames& batch = batches[number];
    if (listed.failure) {
      // Equal files are told by their ids, which even a partial clone has.
      batch.only_unchanged = true;
      options.back() += "100%";
      listed = ask_git_for_renames(ids, options);
    }
    batch.hit_limit = listed.hit_limit;
    if (!listed.failure) batch.found = with_commit_ids(std::move(listed), history);
  });
  Renames all;
  for (Renames& batch : batches) add_all(all, std::move(batch));
  return all;
}

/// Returns where `git log --follow` takes the file at `path` from in this commit. It compares only that one
/// file with the others, so their number is no obstacle.
Renames follow_one_step(const ScopedSnapshot& scoped, CommitId commit, const std::string& path) {
  const History& history = scoped.snapshot().history;
  const ObjectId id = history.name_of(commit);
  GitRenames listed = ask_git_for_renames({&id, 1}, {parents_option(scoped), "-M", "-l0", "--follow"},
                                          {exact_pathspec(path)});
  if (listed.failure) return {.only_unchanged = true};
  return {with_commit_ids(std::move(listed), history)};
}

/// Returns the renames by which the selected commits bring a file to the path.
Renames renames_to(const ScopedSnapshot& scoped, const std::string& path) {
  const Presence file = presence_at(scoped.snapshot(), path);
  std::vector<CommitId> births;
  std::vector<CommitId> merges;
  for (const CommitId commit : births_of(scoped, file)) {
    const Slice<CommitId> parents = scoped.graph().parents(commit);
    if (parents.size() < 2 || scoped.follows_first_parents()) {
      births.push_back(commit);
      continue;
    }
    // A merge counts only where it brings the file itself, as that of a subtree does.
    bool is_inherited = false;
    for (const CommitId parent : parents)
      is_inherited |= contains(file.held, scoped.graph().preorder(parent));
    if (!is_inherited) merges.push_back(commit);
  }
  Renames renames = ask_in_batches(scoped, births, "-M");
  // If both sides of a subtree merge have a README, the name stays, and git takes lib/README for a copy.
  add_all(renames, ask_in_batches(scoped, merges, "-C"));
  std::erase_if(renames.found, [&](const Rename& rename) { return rename.to != path; });
  if (!renames.hit_limit) return renames;

  renames.hit_limit = false;
  births.insert(births.end(), merges.begin(), merges.end());
  for (const CommitId commit : births) {
    if (std::ranges::find(renames.found, commit, &Rename::commit) == renames.found.end())
      add_all(renames, follow_one_step(scoped, commit, path));
  }
  return renames;
}

}  // namespace

Renames renames_in(const ScopedSnapshot& scoped, std::span<const CommitId> commits) {
  // The user's own limit comes first, as it may be the higher one.
  Renames renames = ask_in_batches(scoped, commits, "-M");
  if (!renames.hit_limit) return renames;
  Renames retried = ask_in_batches(scoped, commits, "-M", {"-l" + std::to_string(limits::compared_renames)});
  if (!retried.hit_limit) return retried;
  add_all(renames, std::move(retried));
  return renames;
}

Renames renames_before(const ScopedSnapshot& scoped, const std::string& path) {
  Renames all;
  std::vector<std::string> names = {path};
  // The list grows while it is read.
  for (std::size_t next = 0; next < names.size(); ++next) {
    Renames step = renames_to(scoped, names[next]);
    for (const Rename& rename : step.found) add_name(names, rename.from);
    add_all(all, std::move(step));
  }
  return all;
}

}  // namespace stoa::git
