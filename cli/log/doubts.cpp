#include "cli/log/doubts.hpp"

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

using git::Doubt;
using Doubts = std::map<std::string, const Doubt*, std::less<>>;  // By the commit's name.

/// The fields that git prints, of which each commit's first is its name.
std::string ask_git(const Doubts& doubts, git::Arguments question, const git::Arguments& pathspecs = {}) {
  std::string commits;
  for (const auto& [name, doubt] : doubts) commits += name + '\n';
  question.insert(question.begin(), {"log", "-z", "--encoding=none", "--no-show-signature", "--no-textconv",
                                     "--format=%H", "--no-walk=unsorted"});
  question.insert(question.end(), {"--no-follow", "--stdin", "--"});
  question.insert(question.end(), pathspecs.begin(), pathspecs.end());
  git::GitResult result = git::run_git(question, commits, git::plain_pathspecs());
  check_log_status(result);
  return std::move(result.output);
}

/// Where only some edits are in doubt, git compares no other files. It would be slow with very many.
git::Arguments paths_in_doubt(const Doubts& doubts) {
  constexpr std::size_t most_paths = 300;
  std::set<std::string> pathspecs;
  for (const auto& [name, doubt] : doubts) {
    if (doubt->kind != Doubt::Kind::edits) return {};
    for (const std::string& path : doubt->edited) pathspecs.insert(git::exact_pathspec(path));
  }
  return pathspecs.size() <= most_paths ? git::Arguments(pathspecs.begin(), pathspecs.end())
                                        : git::Arguments();
}

std::vector<git::CommitId> passed_over_by_pickaxe(Doubts doubts, const git::Arguments& pickaxe) {
  const std::string chosen = ask_git(doubts, pickaxe, paths_in_doubt(doubts));
  for (const std::string_view name : split(chosen, '\0')) doubts.erase(std::string(name));
  std::vector<git::CommitId> commits;
  for (const auto& [name, doubt] : doubts) commits.push_back(doubt->commit);
  return commits;
}

/// git only names the renames, and so reads no file that is merely edited or that moves unchanged.
std::vector<git::CommitId> explained_by_renames(const Doubts& doubts) {
  const std::string listed = ask_git(doubts, {"--name-status", "--diff-filter=R"});
  const std::vector<std::string_view> fields = split(listed, '\0');
  std::vector<git::CommitId> commits;
  for (std::size_t next = 0; next < fields.size();) {
    const auto named = doubts.find(fields[next]);
    if (named == doubts.end()) throw Error(ErrorCode::git, "git log named a commit that it was not given");
    const Doubt& doubt = *named->second;
    std::size_t cancelled = 0;
    for (++next; next + 2 < fields.size() && fields[next].find('R') <= 1; next += 3) {
      const auto from = doubt.gains.find(fields[next + 1]);
      const auto to = doubt.gains.find(fields[next + 2]);
      if (from != doubt.gains.end() && to != doubt.gains.end() && from->second + to->second == 0)
        cancelled += 2;
    }
    if (cancelled == doubt.gains.size()) commits.push_back(doubt.commit);
  }
  return commits;
}

}  // namespace

void settle_doubts(git::PickaxeCandidates& candidates, const git::Arguments& pickaxe,
                   const git::RepositoryIndex& index) {
  const git::Config& config = index.repository().config();
  const bool finds_renames = config.flag("diff.renames", true);
  const unsigned threads = std::min(usable_cores(), git::limits::searching_threads);
  std::set<git::CommitId> dropped;
  std::vector<const Doubt*> renames;
  std::vector<Doubts> shares(3 * threads);  // Of renames, of edits, and of the others.
  std::size_t dealt = 0;
  for (const Doubt& doubt : candidates.doubts) {
    if (doubt.kind == Doubt::Kind::other || doubt.kind == Doubt::Kind::edits) {
      const std::size_t first = doubt.kind == Doubt::Kind::edits ? threads : 2 * threads;
      shares[first + dealt % threads].emplace(index.name_of(doubt.commit).hex(), &doubt);
      ++dealt;
    } else if (doubt.kind == Doubt::Kind::root) {
      if (!config.flag("log.showroot", true)) dropped.insert(doubt.commit);
    } else if (finds_renames && doubt.kind == Doubt::Kind::exact_renames) {
      dropped.insert(doubt.commit);
    } else if (!finds_renames && doubt.kind == Doubt::Kind::exact_renames) {
      shares.back().emplace(index.name_of(doubt.commit).hex(), &doubt);
    } else if (finds_renames) {
      renames.push_back(&doubt);
    }
  }
  // Each goes to the git that has least to do so far, by a guess from the files that match.
  std::ranges::sort(renames, std::greater<>(), [](const Doubt* doubt) { return doubt->gains.size(); });
  std::vector<std::size_t> loads(threads);
  for (const Doubt* doubt : renames) {
    const auto least = std::ranges::min_element(loads);
    *least += doubt->gains.size() + 4;
    shares[static_cast<std::size_t>(least - loads.begin())].emplace(index.name_of(doubt->commit).hex(),
                                                                    doubt);
  }
  std::erase_if(shares, [](const Doubts& share) { return share.empty(); });
  std::vector<std::vector<git::CommitId>> passed_over(shares.size());
  share_out(shares.size(), threads, [&](unsigned, std::size_t next) {
    passed_over[next] = shares[next].begin()->second->kind == Doubt::Kind::renames
                            ? explained_by_renames(shares[next])
                            : passed_over_by_pickaxe(shares[next], pickaxe);
  });
  for (const std::vector<git::CommitId>& commits : passed_over)
    dropped.insert(commits.begin(), commits.end());
  std::erase_if(candidates.commits, [&](git::CommitId commit) { return dropped.contains(commit); });
}

}  // namespace stoa::cli
