#include "cli/log/unsure_commits.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "base/workers.hpp"
#include "cli/log/git_log.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

using git::UnsureCommit;
/// The commits that one run of git is asked about, by their names.
using Batch = std::map<std::string, const UnsureCommit*, std::less<>>;

/// Returns the fields that git prints, each ended by a NUL. Each commit's first field is its name.
std::string ask_git(const Batch& batch, git::Arguments question, const git::Arguments& pathspecs = {}) {
  std::string commits;
  for (const auto& [name, unsure] : batch) commits += name + '\n';
  question.insert(question.begin(), {"log", "-z", "--encoding=none", "--no-show-signature", "--no-textconv",
                                     "--format=%H", "--no-walk=unsorted"});
  question.insert(question.end(), {"--no-follow", "--stdin", "--"});
  question.insert(question.end(), pathspecs.begin(), pathspecs.end());
  git::GitResult result = git::run_git(question, commits, git::plain_pathspecs());
  check_log_status(result);
  return std::move(result.output);
}

/// Returns pathspecs for the only files that git need compare, or none if it must compare all.
git::Arguments edited_paths(const Batch& batch) {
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

std::vector<git::CommitId> passed_over_by_pickaxe(Batch batch, const git::Arguments& pickaxe) {
  const std::string chosen = ask_git(batch, pickaxe, edited_paths(batch));
  for (const std::string_view name : split(chosen, '\0')) batch.erase(std::string(name));
  std::vector<git::CommitId> commits;
  for (const auto& [name, unsure] : batch) commits.push_back(unsure->commit);
  return commits;
}

/// Returns the commits whose gains all cancel in renames. git only names the renames, and so reads no file
/// that is merely edited or that moves unchanged.
std::vector<git::CommitId> explained_by_renames(const Batch& batch) {
  const std::string listed = ask_git(batch, {"--name-status", "--diff-filter=R"});
  const std::vector<std::string_view> fields = split(listed, '\0');
  std::vector<git::CommitId> commits;
  for (std::size_t next = 0; next < fields.size();) {
    const auto named = batch.find(fields[next]);
    if (named == batch.end()) throw Error(ErrorCode::git, "git log named a commit that it was not given");
    const UnsureCommit& unsure = *named->second;
    std::size_t cancelled = 0;
    for (++next; next + 2 < fields.size() && fields[next].find('R') <= 1; next += 3) {
      const auto from = unsure.gains.find(fields[next + 1]);
      const auto to = unsure.gains.find(fields[next + 2]);
      if (from != unsure.gains.end() && to != unsure.gains.end() && from->second + to->second == 0)
        cancelled += 2;
    }
    if (cancelled == unsure.gains.size()) commits.push_back(unsure.commit);
  }
  return commits;
}

/// Deals commits out in turn to one batch for each thread, and appends those to `batches`.
void deal_evenly(const std::vector<const UnsureCommit*>& commits, const git::RepositoryIndex& index,
                 unsigned threads, std::vector<Batch>& batches) {
  const std::size_t first = batches.size();
  batches.resize(first + threads);
  for (std::size_t next = 0; next < commits.size(); ++next)
    batches[first + next % threads].emplace(index.name_of(commits[next]->commit).hex(), commits[next]);
}

/// Does the same for commits whose cost grows with the files that come and go. The dearest are dealt first,
/// each to the batch that has least to do so far.
void deal_by_cost(std::vector<const UnsureCommit*> commits, const git::RepositoryIndex& index,
                  unsigned threads, std::vector<Batch>& batches) {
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
    batches[first + least].emplace(index.name_of(unsure->commit).hex(), unsure);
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
  std::vector<Batch> batches;
  deal_by_cost(for_git[renames], index, threads, batches);
  deal_evenly(for_git[edits], index, threads, batches);
  deal_evenly(for_git[other], index, threads, batches);
  std::erase_if(batches, [](const Batch& batch) { return batch.empty(); });
  std::vector<std::vector<git::CommitId>> passed_over(batches.size());
  share_out(batches.size(), threads, [&](unsigned, std::size_t next) {
    const Batch& batch = batches[next];
    passed_over[next] = batch.begin()->second->kind == renames ? explained_by_renames(batch)
                                                               : passed_over_by_pickaxe(batch, pickaxe);
  });
  for (const std::vector<git::CommitId>& commits : passed_over)
    dropped.insert(commits.begin(), commits.end());
  std::erase_if(candidates.commits, [&](git::CommitId commit) { return dropped.contains(commit); });
}

}  // namespace stoa::cli
