#include "gitbridge/pickaxe/followed_file.hpp"

#include <algorithm>
#include <map>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/workers.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/pickaxe/log_order.hpp"
#include "gitbridge/repo/git_renames.hpp"

namespace stoa::git {
namespace {

/// Returns 1 for each commit that adds a file at the path, and -1 for each that deletes it, against their
/// first parents. Other commits are absent, or have 0.
std::map<CommitId, int> additions_at(const History& history, const std::string& name) {
  std::map<CommitId, int> additions;
  const std::optional<PathId> path = history.find_path(name);
  if (!path) return additions;
  std::vector<Transition> transitions;
  for (const BlobId blob : history.blobs_at(*path)) {
    history.read_transitions(blob, transitions);
    for (const Transition& transition : transitions) {
      if (transition.path == *path && transition.kind != Transition::Kind::edit)
        additions[transition.commit] += transition.arrives ? 1 : -1;
    }
  }
  return additions;
}

/// Returns the commits at which git looks for a source of the file. A root commit can have none.
std::vector<CommitId> commits_adding(const ScopedSnapshot& scoped, const std::string& name,
                                     DiffOptions options) {
  std::vector<CommitId> commits;
  for (const auto& [commit, added] : additions_at(scoped.snapshot().history, name)) {
    const std::size_t parents = scoped.graph().parents(commit).size();
    if (added > 0 && scoped.selection().rank_of(commit) != unranked &&
        (parents == 1 || (parents > 1 && options.merges)))
      commits.push_back(commit);
  }
  return commits;
}

/// Returns whether the selected commits form one line without merges, which git walks from child to parent.
bool is_one_line(const ScopedSnapshot& scoped, const ResolvedScope& scope) {
  const Graph& graph = scoped.graph();
  std::vector<CommitId> commits;
  for (CommitId commit{}; raw(commit) < graph.size(); commit = successor(commit)) {
    if (scoped.selection().rank_of(commit) == unranked) continue;
    if (graph.parents(commit).size() > 1) return false;
    commits.push_back(commit);
  }
  // A ref to a commit that is no older than its child can make the walk come to that commit first.
  commits = in_log_order(scoped, scope, std::move(commits), LogOrder::walk);
  const auto breaks_line = [&](CommitId commit, CommitId next) {
    return graph.parents(commit).size() != 1 || graph.parents(commit)[0] != next;
  };
  return std::ranges::adjacent_find(commits, breaks_line) == commits.end();
}

/// Returns whether a selected merge has a file at the path and one of its parents has none, or the reverse.
bool comes_or_goes_in_a_merge(const ScopedSnapshot& scoped, const std::string& name) {
  TreeSums sums(scoped.graph());
  for (const auto& [commit, added] : additions_at(scoped.snapshot().history, name)) {
    if (added > 0) sums.add(commit, {}, 0);
    if (added < 0) sums.remove(commit, {}, 0);
  }
  sums.finish();
  return std::ranges::any_of(sums.differing_merges(),
                             [&](CommitId merge) { return scoped.selection().rank_of(merge) != unranked; });
}

}  // namespace

FollowedNames follow_names(const ScopedSnapshot& scoped, const std::string& path,
                           const Arguments& rename_options, DiffOptions options) {
  const Snapshot& snapshot = scoped.snapshot();
  const unsigned threads = std::min(usable_cores(), limits::searching_threads);
  Arguments following = rename_options;
  following.emplace_back("--follow");
  FollowedNames followed{.names = {path}};
  for (std::size_t next = 0; next < followed.names.size(); ++next) {
    const std::string name = followed.names[next];
    const std::vector<CommitId> commits = commits_adding(scoped, name, options);
    // After a rename git follows the older name, so each commit gets a git of its own.
    std::vector<GitRenames> answers(commits.size());
    share_out(commits.size(), threads, [&](unsigned, std::size_t one) {
      const ObjectId commit = snapshot.history.name_of(commits[one]);
      answers[one] = ask_git_for_renames({&commit, 1}, following, {exact_pathspec(name)});
    });
    for (std::size_t one = 0; one < commits.size(); ++one) {
      const GitRenames& answer = answers[one];
      if (answer.failure && !snapshot.state.header().lacks_objects)
        throw Error(ErrorCode::git, "git cannot look for renames: " + answer.failure->reason());
      if (answer.failure) followed.unreadable.push_back(commits[one]);
      for (const GitRename& rename : answer.found) {
        followed.renaming.push_back(commits[one]);
        if (std::ranges::find(followed.names, rename.from) == followed.names.end())
          followed.names.push_back(rename.from);
      }
    }
  }
  return followed;
}

bool add_renaming_commits(const ScopedSnapshot& scoped, const FollowedNames& followed,
                          PickaxeCandidates& candidates) {
  const MissingObjects missing(scoped);
  std::vector<CommitId> left_out = followed.unreadable;
  // git can find an exact rename without the file, but its pickaxe then reads it.
  for (const CommitId commit : followed.renaming)
    (missing.are_needed_by(commit) ? left_out : candidates.commits).push_back(commit);
  sort_distinct(left_out);
  sort_distinct(candidates.commits);
  std::erase_if(candidates.commits,
                [&](CommitId commit) { return std::ranges::binary_search(left_out, commit); });
  candidates.unreadable.insert(candidates.unreadable.end(), left_out.begin(), left_out.end());
  sort_distinct(candidates.unreadable);
  return left_out.empty();
}

bool one_name_at_a_time_suffices(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                 const FollowedNames& followed) {
  // Such a git also looks for a source at a merge, against each parent that lacks the file.
  const bool name_stays =
      followed.names.size() == 1 && !comes_or_goes_in_a_merge(scoped, followed.names.front());
  return name_stays || is_one_line(scoped, scope);
}

}  // namespace stoa::git
