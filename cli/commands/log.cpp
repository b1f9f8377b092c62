#include <algorithm>
#include <unordered_set>

#include "cli/commands/open_index.hpp"
#include "cli/log/git_log.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/options/snippets.hpp"
#include "cli/output/figures.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// git's settings can ask for what options do.
git::LogReach reach_with(const git::Config& config, git::LogReach reach) {
  const std::string renames = config.text("diff.renames").value_or("");
  reach.copies |= renames == "copy" || renames == "copies";
  const std::string merges = config.text("log.diffmerges").value_or("");
  if (reach.merges && (merges == "r" || merges == "remerge")) {
    throw Error(ErrorCode::usage,
                "cannot honour log.diffMerges=remerge: the index holds only files as they were committed");
  }
  return reach;
}

/// The lines of `walked` that name a candidate.
std::string candidates_among(const std::string& walked, const std::vector<git::CommitId>& candidates,
                             const git::Index& index) {
  std::unordered_set<std::string> names;
  for (const git::CommitId commit : candidates) names.insert(index.name_of(commit).hex());
  std::string lines;
  for (const std::string_view name : git::split(walked)) {
    if (names.contains(std::string(name))) lines.append(name) += '\n';
  }
  return lines;
}

std::string lines_naming(const std::vector<git::CommitId>& commits, const git::Index& index) {
  std::string lines;
  for (const git::CommitId commit : commits) lines += index.name_of(commit).hex() + '\n';
  return lines;
}

/// Of the doubtful candidates, keeps those that the lines of `chosen` name.
void drop_those_not_chosen(std::vector<git::CommitId>& candidates, const std::vector<git::CommitId>& doubtful,
                           const std::string& chosen, const git::Index& index) {
  const std::vector<std::string_view> lines = git::split(chosen);
  const std::unordered_set<std::string_view> names(lines.begin(), lines.end());
  std::erase_if(candidates, [&](git::CommitId commit) {
    return std::ranges::binary_search(doubtful, commit) && !names.contains(index.name_of(commit).hex());
  });
}

}  // namespace

Outcome run_log(const Command& command, const Words& words, Output& output) {
  LogOptions options = parse_log_options(command, words);
  if (print_help_if_asked(options.own, output)) return Outcome::done;
  const Words snippets = take_snippets(options.own, git::Decoding::utf16_only);
  if (snippets.size() > 1)
    throw usage_error(command, "log takes one snippet; `git stoa grep --spans` takes several");
  git::Repository repository = git::Repository::discover();
  const Operands operands = operands_of(options.own, repository);
  const GitLog unused_log(options, operands, snippets[0]);
  const git::Scope scope{.revisions = plain_revisions(operands.revisions, repository),
                         .pathspecs = options.of_git.full_diff ? Words() : operands.pathspecs,
                         .reflog = options.own.has("reflog")};

  return search_index(repository, options.own, output, [&](OpenIndex& opened) {
    git::Index& index = opened.index();
    GitLog git_log = unused_log;  // A second try starts afresh.
    const git::LogReach reach = reach_with(repository.config(), options.of_git.reach);
    auto [candidates, doubtful, unreadable] = git::pickaxe_candidates(index, snippets[0], scope, reach);
    if (git_log.can_print_without_comparing() && !reach.copies &&
        !repository.config().flag("diff.relative", false)) {
      drop_those_not_chosen(candidates, doubtful, git_log.choose_among(lines_naming(doubtful, index)), index);
    }
    const std::string commits =
        git_log.needs_walk()
            ? candidates_among(git_log.walk(), candidates, index)
            : lines_naming(git::in_log_order(index, scope, candidates, options.of_git.log_order), index);
    opened.begin_answer();
    if (unreadable > 0) {
      tell("left out " + counted(unreadable, "commit") +
           " that may match, as git lacks files to compare; `git log -S` would fetch them");
    }
    return git_log.print(commits) ? Outcome::done : Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
