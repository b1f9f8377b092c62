#include <unistd.h>

#include <algorithm>
#include <unordered_set>

#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/log/doubts.hpp"
#include "cli/log/git_log.hpp"
#include "cli/log/safe_list.hpp"
#include "cli/log/whole_job.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/output/figures.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// The lines of `walked` that name a candidate.
std::string candidates_among(const std::string& walked, const std::vector<git::CommitId>& candidates,
                             const git::RepositoryIndex& index) {
  std::unordered_set<std::string> names;
  for (const git::CommitId commit : candidates) names.insert(index.name_of(commit).hex());
  std::string lines;
  for (const std::string_view name : git::split(walked)) {
    if (names.contains(std::string(name))) lines.append(name) += '\n';
  }
  return lines;
}

std::string lines_naming(const std::vector<git::CommitId>& commits, const git::RepositoryIndex& index) {
  std::string lines;
  for (const git::CommitId commit : commits) lines += index.name_of(commit).hex() + '\n';
  return lines;
}

/// Returns whether it printed a commit.
bool log_from_index(OpenIndex& opened, const LogOptions& options, const Operands& operands,
                    const std::string& snippet) {
  const git::ResolvedScope scope =
      opened.cover({.revisions = operands.revisions,
                    .pathspecs = options.of_git.full_diff ? Words() : operands.pathspecs,
                    .reflog = options.scope.reflog});
  const git::RepositoryIndex& index = opened.index();
  const git::Config& config = index.repository().config();
  const git::ScopedSnapshot scoped(index.repository(), index.snapshot(), scope);
  git::LogReach reach = options.of_git.reach;
  reach.copies |= finds_copies(config);
  git::PickaxeCandidates candidates = git::pickaxe_candidates(scoped, snippet, reach);
  GitLog git_log(options, operands, snippet);
  if (git_log.can_print_without_comparing() && !reach.copies && !config.flag("diff.relative", false)) {
    settle_doubts(candidates, snippet, index);
    git_log.stop_comparing();
  }
  const std::string commits =
      git_log.needs_walk()
          ? candidates_among(git_log.walk(), candidates.commits, index)
          : lines_naming(git::in_log_order(scoped, scope, candidates.commits, options.of_git.log_order),
                         index);
  opened.begin_answer();
  if (candidates.unreadable > 0) {
    tell("left out " + counted(candidates.unreadable, "commit") +
         " that may match, as git lacks files to compare; `git log -S` would fetch them");
  }
  return git_log.print(commits);
}

std::optional<std::string> read_log_snippet(const Command& command, const LogOptions& options) {
  if (!options.snippets) return std::nullopt;
  const Words snippets = read_snippets(*options.snippets, git::Decoding::utf16_only);
  if (snippets.size() > 1)
    throw usage_error(command, "log takes one snippet; `git stoa grep --spans` takes several");
  check_log_snippet(snippets.front());
  return snippets.front();
}

}  // namespace

Outcome run_log(const Command& command, const LogOptions& options, Output& output) {
  const std::optional<std::string> snippet = read_log_snippet(command, options);
  git::Repository repository = git::Repository::discover();
  const Operands operands = operands_of(command, options.scope, repository);
  const auto leave_to_git = [&](const std::string& cause) {
    tell_of_stray_files(git::survey_refs(repository).odd.stray_files);
    git::refuse_trees_and_blobs(operands.revisions);
    if (isatty(STDERR_FILENO) != 0)
      tell("the index cannot serve " + cause + ", so git does the whole job, which is slow");
    return let_git_log(options, operands, snippet, output) ? Outcome::done : Outcome::nothing_found;
  };
  if (options.of_git.unserved) return leave_to_git(*options.of_git.unserved);
  if (options.of_git.parents && !operands.pathspecs.empty()) return leave_to_git("--parents with paths");

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::Config& config = repository.config();
    if (const auto key = unserved_setting(config, options.of_git, operands.pathspecs.size())) {
      opened.end_progress();
      return leave_to_git("the setting " + *key);
    }
    if (finds_copies(config) && options.of_git.reach.copies)
      return leave_to_git("-C beside diff.renames=copies");
    return log_from_index(opened, options, operands, *snippet) ? Outcome::done : Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
