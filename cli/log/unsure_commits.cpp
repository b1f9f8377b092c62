#include "cli/log/unsure_commits.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "base/workers.hpp"
#include "cli/log/git_log.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/git_renames.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::cli {
namespace {

using git::UnsureCommit;
/// The commits that one run of git is asked about, by their names.
using CommitBatch = std::map<git::ObjectId, const UnsureCommit*>;

/// Returns pathspecs for the only files that git need compare, or none if it must compare all.
git::Arguments edited_paths(const CommitBatch& batch) {
  // git tries each pathspec on each changed file, so very many would cost more than they save.
  constexpr std::size_t most_paths = 300;
  std::set<std::string> pathspecs;
  for (const auto& [name, unsure] : batch) {
    if (unsure->kind != UnsureCommit::Kind::edits) return {};
    for (const std::string& path : unsure->edited) pathspecs.insert(git::exact_pathspec(path));
  }
  return pathspecs.size() <= most_paths ? git::Arguments(pathspecs.begin(), pathspecs.end())
                                        : git::Arguments();
}

/// Runs git's pickaxe on the commits, and returns those that it does not print.
std::vector<git::CommitId> passed_over_by_pickaxe(CommitBatch batch, const git::Arguments& pickaxe) {
  git::Arguments arguments = {"log",           "-z",          "--encoding=none",    "--no-show-signature",
                              "--no-textconv", "--format=%H", "--no-walk=unsorted", "--no-follow",
                              "--stdin"};
  arguments.insert(arguments.end(), pickaxe.begin(), pickaxe.end());
  arguments.emplace_back("--");
  for (std::string& pathspec : edited_paths(batch)) arguments.push_back(std::move(pathspec));
  std::string names;
  for (const auto& [name, unsure] : batch) names += name.hex() + '\n';
  const git::GitResult printed = git::run_git(arguments, names, git::plain_pathspecs());
  check_log_status(printed);
  for (const std::string_view name : split(printed.output, '\0')) batch.erase(git::parse_ids(name).at(0));
  std::vector<git::CommitId> commits;
  for (const auto& [name, unsure] : batch) commits.push_back(unsure->commit);
  return commits;
}

/// Returns the commits whose gains all cancel in renames. git only names the renames, and so reads no file
/// that is merely edited or that moves unchanged.
std::vector<git::CommitId> explained_by_renames(const CommitBatch& batch) {
  std::vector<git::ObjectId> names;
  for (const auto& [name, unsure] : batch) names.push_back(name);
  const git::GitRenames renames = git::ask_git_for_renames(names);
  if (renames.failure) throw Error(ErrorCode::git, "git log: " + renames.failure->reason());
  std::map<git::ObjectId, std::size_t> cancelled_files;
  for (const git::GitRename& rename : renames.found) {
    const auto named = batch.find(rename.commit);
    if (named == batch.end()) throw Error(ErrorCode::git, "git log named a commit that it was not given");
    const auto& gains = named->second->gains;
    const auto from = gains.find(rename.from);
    const auto to = gains.find(rename.to);
    if (from != gains.end() && to != gains.end() && from->second + to->second == 0)
      cancelled_files[rename.commit] += 2;
  }
  std::vector<git::CommitId> commits;
  for (const auto& [name, unsure] : batch) {
    if (cancelled_files[name] == unsure->gains.size()) commits.push_back(unsure->commit);
  }
  return commits;
}

/// Deals commits out in turn to one batch for each thread, and appends those to `batches`.
void deal_evenly(const std::vector<const UnsureCommit*>& commits, const git::RepositoryIndex& index,
                 unsigned threads, std::vector<CommitBatch>& batches) {
  const std::size_t first = batches.size();
  batches.resize(first + threads);
  for (std::size_t next = 0; next < commits.size(); ++next)
    batches[first + next % threads].emplace(index.name_of(commits[next]->commit), commits[next]);
}

/// Does the same for commits whose cost grows with the files that come and go. The dearest are dealt first,
/// each to the batch that has least to do so far.
void deal_by_cost(std::vector<const UnsureCommit*> commits, const git::RepositoryIndex& index,
                  unsigned threads, std::vector<CommitBatch>& batches) {
  // Reading a commit's trees is taken to cost as much as comparing this many files.
  constexpr std::size_t cost_of_trees = 4;
  const std::size_t first = batches.size();
  batches.resize(first + threads);
  std::ranges::sort(commits, std::greater<>(),
                    [](const UnsureCommit* unsure) { return unsure->gains.size(); });
  std::vector<std::size_t> loads(threads);
  for (const UnsureCommit* unsure : commits) {
    const auto least = static_cast<std::size_t>(std::ranges::min_element(loads) - loads.begin());
    loads[least] += unsure->gains.size() + cost_of_trees;
    batches[first + least].emplace(index.name_of(unsure->commit), unsure);
  }
}

}  // namespace

void settle_unsure_commits(git::PickaxeCandidates& candidates, const git::Arguments& pickaxe,
                           const git::RepositoryIndex& index) {
  using enum UnsureCommit::Kind;
  const git::Config& config = index.repository().config();
  const bool finds_renames = config.flag("diff.renames", /*otherwise=*/true);
  std::set<git::CommitId> dropped;
  std::map<UnsureCommit::Kind, std::vector<const UnsureCommit*>> for_git;
  for (const UnsureCommit& unsure : candidates.unsure) {
    if (unsure.kind == root) {
      if (!config.flag("log.showroot", /*otherwise=*/true)) dropped.insert(unsure.commit);
    } else if (unsure.kind == exact_renames && finds_renames) {
      dropped.insert(unsure.commit);
    } else if (unsure.kind == exact_renames) {
      // The files count as added and deleted, but an expression may only seem to match them.
      for_git[other].push_back(&unsure);
    } else if (unsure.kind != renames || finds_renames) {
      for_git[unsure.kind].push_back(&unsure);
    }
  }

  // Each kind gets batches of its own, as git is asked another question about it.
  const unsigned threads = std::min(usable_cores(), git::limits::searching_threads);
  std::vector<CommitBatch> batches;
  deal_by_cost(for_git[renames], index, threads, batches);
  deal_evenly(for_git[edits], index, threads, batches);
  deal_evenly(for_git[other], index, threads, batches);
  std::erase_if(batches, [](const CommitBatch& batch) { return batch.empty(); });
  std::vector<std::vector<git::CommitId>> passed_over(batches.size());
  share_out(batches.size(), threads, [&](unsigned, std::size_t next) {
    const CommitBatch& batch = batches[next];
    passed_over[next] = batch.begin()->second->kind == renames ? explained_by_renames(batch)
                                                               : passed_over_by_pickaxe(batch, pickaxe);
  });
  for (const std::vector<git::CommitId>& commits : passed_over)
    dropped.insert(commits.begin(), commits.end());
  std::erase_if(candidates.commits, [&](git::CommitId commit) { return dropped.contains(commit); });
}

}  // namespace stoa::cli
