#include <unistd.h>

#include <algorithm>
#include <unordered_set>

#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/log/git_log.hpp"
#include "cli/log/git_version.hpp"
#include "cli/log/path_warning.hpp"
#include "cli/log/safe_list.hpp"
#include "cli/log/unsure_commits.hpp"
#include "cli/log/whole_job.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/output/figures.hpp"
#include "dialects/posix_syntax.hpp"
#include "gitbridge/pickaxe/followed_file.hpp"
#include "gitbridge/pickaxe/regex_pickaxe.hpp"
#include "gitbridge/pickaxe/snippet_pickaxe.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// On a terminal, more unsure commits than this are left to the git that prints, so that the first screen
/// comes soon.
constexpr std::size_t most_unsure_before_printing = 300;

std::unordered_set<std::string> names_of(const std::vector<git::CommitId>& commits,
                                         const git::RepositoryIndex& index) {
  std::unordered_set<std::string> names;
  for (const git::CommitId commit : commits) names.insert(index.name_of(commit).hex());
  return names;
}

std::string lines_naming(const std::vector<git::CommitId>& commits, const git::RepositoryIndex& index) {
  std::string lines;
  for (const git::CommitId commit : commits) lines += index.name_of(commit).hex() + '\n';
  return lines;
}

/// Answers one request from the index: first find_candidates(), and then print() if that had no objection.
class IndexedLog {
 public:
  IndexedLog(OpenIndex& opened, const LogOptions& options, const Operands& operands,
             const std::optional<std::string>& snippet)
      : opened_(opened),
        index_(opened.index()),
        config_(index_.repository().config()),
        options_(options),
        of_git_(options.of_git),
        operands_(operands),
        snippet_(snippet),
        diff_(of_git_.diff),
        follows_(of_git_.follow ||
                 (operands.pathspecs.size() == 1 && config_.flag("log.follow", /*otherwise=*/false))) {
    diff_.copies |= finds_copies(config_);
    diff_.copies_harder |= finds_copies(config_) && of_git_.asks_for_copies;
  }

  /// Finds the commits that git may print. Returns what the index cannot serve, if anything.
  std::optional<std::string> find_candidates() {
    if (auto cause = unserved_by_settings(config_, of_git_)) return cause;
    // With -B, any edited file may be a copy too, so hardly a commit could be left out.
    if (diff_.copies_harder && of_git_.breaks_rewrites) return "--find-copies-harder beside -B";
    if (diff_.copies_harder && follows_) return "--find-copies-harder beside --follow";
    if (follows_ && of_git_.upsets_follow) return "--follow beside " + *of_git_.upsets_follow;
    if (follows_ && config_.flag("diff.relative", /*otherwise=*/false))
      return "--follow beside diff.relative";
    scope_ = opened_.cover({.revisions = operands_.revisions,
                            .pathspecs = of_git_.full_diff ? Words() : operands_.pathspecs,
                            .reflog = options_.scope.reflog});
    // Beside a range or an order, git's walk stops by other rules. --follow must see every rename.
    if (of_git_.lone_since && scope_->excluded.empty() && of_git_.order.empty() && !follows_)
      scope_->since = git::time_of(*of_git_.lone_since);
    git::FollowedNames followed;
    if (follows_) {
      if (auto cause = follow(followed)) return cause;
    }
    scoped_.emplace(index_.repository(), index_.snapshot(), *scope_);
    if (!scope_->from_refs) scoped_->limit_sight({});
    candidates_ = is_regex() ? git::regex_candidates(*scoped_, regex_pickaxe(), diff_)
                             : git::snippet_candidates(*scoped_, *snippet_, diff_);
    if (!candidates_) return is_regex() ? "this expression" : "submodules until it is updated";
    if (follows_) may_miss_a_name_ = !git::add_renaming_commits(*scoped_, followed, *candidates_);
    return std::nullopt;
  }

  /// Has git print the commits, and returns whether there were any.
  bool print(Output& output) {
    GitLog git_log(options_, operands_, snippet_, follows_);
    if (scope_->since) git_log.stop_limiting_dates();
    if (can_settle(git_log) && !git_log.needs_walk() && of_git_.filters.empty() && of_git_.max_count >= 0)
      keep_first_candidates(of_git_.max_count.value_or(0));
    if (can_settle(git_log) && should_settle()) {
      settle_unsure_commits(*candidates_, git_log.pickaxe_options(), index_);
      git_log.stop_comparing();
    }
    const std::string commits =
        git_log.needs_walk()
            ? git_log.walk(names_of(candidates_->commits, index_), config_)
            : lines_naming(is_in_order_ ? candidates_->commits
                                        : git::in_log_order(*scoped_, *scope_, candidates_->commits,
                                                            of_git_.log_order),
                           index_);
    opened_.begin_answer();
    if (!candidates_->unreadable.empty()) {
      tell("left out " + counted(candidates_->unreadable.size(), "commit") +
           " that may match, as git lacks files to compare; `git log -S` would fetch them");
    }
    if (may_miss_a_name_) tell("one of those may rename the file, so --follow may miss its former names");
    return git_log.print(commits, config_, output);
  }

 private:
  /// Finds the names of the followed file, and widens the scope to them. Returns what the index cannot serve,
  /// if anything.
  std::optional<std::string> follow(git::FollowedNames& followed) {
    const std::optional<std::string> path = scope_->paths.sole_path();
    if (!path) return "--follow without one plain path";
    const git::ScopedSnapshot scoped(index_.repository(), index_.snapshot(), *scope_);
    followed = git::follow_names(scoped, *path, of_git_.renames, diff_);
    if (git_may_follow_by_commit() && !git::one_name_at_a_time_suffices(scoped, *scope_, followed))
      return "--follow across branches with this version of git";
    for (const std::string& name : followed.names) scope_->paths.add_file(name);
    return std::nullopt;
  }

  /// Returns whether the index knows which commits are sure. That holds only for git's default way to
  /// compare.
  bool can_settle(const GitLog& git_log) const {
    return git_log.can_print_without_comparing() && !diff_.copies &&
           !config_.flag("diff.relative", /*otherwise=*/false);
  }

  /// Drops the candidates that come after so many sure ones, as git would stop before them.
  void keep_first_candidates(int sure_ones) {
    std::vector<git::CommitId>& commits = candidates_->commits;
    std::unordered_set<git::CommitId> unsure;
    for (const git::UnsureCommit& one : candidates_->unsure) unsure.insert(one.commit);
    commits = git::in_log_order(*scoped_, *scope_, std::move(commits), of_git_.log_order);
    auto end = commits.begin();
    for (; end != commits.end() && sure_ones > 0; ++end) sure_ones -= unsure.contains(*end) ? 0 : 1;
    commits.erase(end, commits.end());
    is_in_order_ = true;
    const std::unordered_set<git::CommitId> kept(commits.begin(), commits.end());
    std::erase_if(candidates_->unsure,
                  [&](const git::UnsureCommit& one) { return !kept.contains(one.commit); });
  }

  /// Returns whether to settle the unsure commits first, so that the git that prints compares no files.
  bool should_settle() const {
    const bool start_is_awaited = of_git_.max_count || isatty(STDOUT_FILENO) != 0;
    return !(is_regex() && start_is_awaited && candidates_->unsure.size() > most_unsure_before_printing);
  }

  bool is_regex() const { return !snippet_ || of_git_.snippet_is_expression || of_git_.ignore_case; }

  git::RegexPickaxe regex_pickaxe() const {
    if (!snippet_)
      return {.expression = *of_git_.diff_regex, .ignore_case = of_git_.ignore_case, .in_diffs = true};
    return {.expression = of_git_.snippet_is_expression ? *snippet_ : git::quoted_for_posix(*snippet_),
            .ignore_case = of_git_.ignore_case};
  }

  OpenIndex& opened_;
  const git::RepositoryIndex& index_;
  const git::Config& config_;
  const LogOptions& options_;
  const GitLogOptions& of_git_;
  const Operands& operands_;
  const std::optional<std::string>& snippet_;
  git::DiffOptions diff_;
  bool follows_;
  bool may_miss_a_name_ = false;
  bool is_in_order_ = false;  // The candidates are in the order of the log.
  std::optional<git::ResolvedScope> scope_;
  std::optional<git::ScopedSnapshot> scoped_;
  std::optional<git::PickaxeCandidates> candidates_;
};

std::optional<std::string> read_log_snippet(const Command& command, const LogOptions& options) {
  if (!options.snippets) return std::nullopt;
  Pattern pattern;
  read_snippets(*options.snippets, git::Decoding::utf16_only, pattern);
  const Words& snippets = pattern.snippets;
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
  tell_of_broken_commits(operands);
  PathWarning path_warning(options.snippet_follows_dashes ? snippet : std::nullopt, repository);
  path_warning.check_work_tree();
  const auto leave_to_git = [&](const std::string& cause) {
    tell_of_stray_files(git::survey_refs(repository).odd.stray_files);
    git::refuse_trees_and_blobs(operands.revisions);
    if (isatty(STDERR_FILENO) != 0)
      tell("the index cannot serve " + cause + ", so git does the whole job, which is slow");
    return let_git_log(options, operands, snippet, repository, output) ? Outcome::done
                                                                       : Outcome::nothing_found;
  };
  if (options.of_git.unserved) return leave_to_git(*options.of_git.unserved);
  if (options.of_git.parents && !operands.pathspecs.empty()) return leave_to_git("--parents with paths");

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    if (path_warning.is_pending()) {
      opened.end_progress();
      path_warning.check_history(opened.index().snapshot().history);
    }
    IndexedLog log(opened, options, operands, snippet);
    if (const std::optional<std::string> cause = log.find_candidates()) {
      opened.end_progress();
      return leave_to_git(*cause);
    }
    return log.print(output) ? Outcome::done : Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
