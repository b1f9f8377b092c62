#include "cli/log/git_log.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <future>
#include <initializer_list>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "cli/log/formats.hpp"
#include "cli/log/git_version.hpp"
#include "cli/terminal/screen.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// Linux allows 128 KiB for one argument, which here starts with -S and ends with a NUL.
constexpr std::size_t longest_snippet = (128 << 10) - 3;

Words concatenated(std::initializer_list<Words> parts) {
  Words all;
  for (const Words& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

Words log_command() { return {"log", "--full-history"}; }

std::string output_of(const git::Arguments& arguments, const std::string& input) {
  git::GitResult result = git::run_git(arguments, input);
  check_log_status(result);
  return std::move(result.output);
}

}  // namespace

void check_log_snippet(const std::string& snippet) {
  const std::string way_out = ", which git cannot take on a command line; use `git stoa grep --spans`";
  if (snippet.empty()) throw Error(ErrorCode::bad_pattern, "the snippet is empty");
  if (snippet.find('\0') != std::string::npos)
    throw Error(ErrorCode::bad_pattern, "the snippet holds a NUL" + way_out);
  if (snippet.size() > longest_snippet)
    throw Error(ErrorCode::limit, "the snippet is 128 KiB or longer" + way_out);
}

// git ends with 128 or 129 when it gives up, and with less for --check and --exit-code.
void check_log_status(const git::GitResult& result) {
  if (result.status < 128) return;
  const std::string reason = result.reason();
  const bool mistyped = result.status == 129 || reason.starts_with("unrecognized argument");
  throw Error(mistyped ? ErrorCode::usage : ErrorCode::git, "git log: " + reason);
}

bool prints_anything(const git::Arguments& arguments, const std::string& input) {
  const git::GitResult result = git::stream_git(arguments, input, [](std::string_view) { return false; });
  check_log_status(result);
  return result.was_stopped;
}

void run_log_in_place(git::Arguments arguments, const std::string& input, bool no_pager) {
  if (no_pager) arguments.insert(arguments.begin(), "--no-pager");
  const int status = git::run_git_in_place(arguments, input);
  if (status == 128 + SIGPIPE) throw OutputClosed();
  if (status >= 128) throw Error(ErrorCode::git, "git log ended with status " + std::to_string(status));
}

GitLog::GitLog(const LogOptions& options, Operands operands, const std::optional<std::string>& snippet,
               bool follows)
    : of_git_(options.of_git),
      operands_(std::move(operands)),
      pickaxe_{snippet ? "-S" + *snippet : "-G" + of_git_.diff_regex.value()},
      follows_(follows),
      reflog_(options.scope.reflog),
      no_pager_(options.no_pager) {
  if (of_git_.snippet_is_expression) pickaxe_.emplace_back("--pickaxe-regex");
  if (of_git_.ignore_case) pickaxe_.emplace_back("-i");
  if (of_git_.source) sources_.emplace();
}

bool GitLog::needs_walk() const {
  const auto is_option = [](const std::string& word) { return word.starts_with('-'); };
  if ((limits_walk_ && !of_git_.walk.empty()) || counts_in_walk() || sources_ ||
      std::ranges::any_of(operands_.revisions, is_option))
    return true;
  // git leaves commits out by their dates before it sorts the rest, which changes their order.
  if (!of_git_.order.empty() && of_git_.filters_dates) return true;
  if (operands_.pathspecs.empty()) return false;
  // Whether a merge changes the paths depends on which of its parents the walk takes in.
  if (of_git_.diff.merges) return true;
  // Under --full-diff the candidates come from all paths, and it is git that must keep to the pathspecs.
  return of_git_.full_diff && git_may_ignore_paths_without_walk();
}

// While git follows a file, the path does not limit its walk.
std::string GitLog::walk(const std::unordered_set<std::string>& commits, const git::Config& config) {
  Words limits = {"--no-patch", "--no-show-signature", sources_ ? "--format=%H %S" : "--format=%H"};
  // This format would keep --grep from searching the notes that the one in force shows.
  if (of_git_.greps_messages && !of_git_.chooses_notes && shows_notes_by_default(of_git_, config))
    limits.emplace_back("--notes");
  if (counts_in_walk()) limits.push_back("--max-count=" + std::to_string(*of_git_.max_count));
  if (operands_.revisions.empty()) limits.emplace_back("--all");
  if (reflog_) limits.emplace_back("--reflog");
  std::string lines;
  std::string unread;
  std::size_t left = commits.size();
  const auto take = [&](std::string_view more) {
    unread += more;
    // A part of the output may end within a line, whose start then waits for the next part.
    const std::size_t end = unread.rfind('\n') + 1;
    for (const std::string_view line : split(std::string_view(unread).substr(0, end))) {
      const std::string name(line.substr(0, line.find(' ')));
      if (!commits.contains(name)) continue;
      lines.append(sources_ ? sources_->add(name, line.substr(name.size() + 1)) : name) += '\n';
      --left;
    }
    unread.erase(0, end);
    return left > 0;
  };
  check_log_status(git::stream_git(concatenated({log_command(),
                                                 limits,
                                                 of_git_.filters,
                                                 of_git_.order,
                                                 of_git_.walk,
                                                 operands_.revisions,
                                                 {"--"},
                                                 follows_ ? Words() : operands_.pathspecs}),
                                   {}, take, {"GIT_FLUSH=0"}));
  return lines;
}

Words GitLog::printing_command(const Words& more) const {
  // --no-walk comes last, because a count after it would turn walking on again.
  return concatenated({log_command(),
                       compares_ ? concatenated({{"--no-textconv"}, pickaxe_}) : Words(),
                       of_git_.filters,
                       of_git_.display,
                       more,
                       {"--no-walk=unsorted", "--stdin", "--"},
                       operands_.pathspecs});
}

bool GitLog::can_print_without_comparing() const {
  return !of_git_.may_need_diffs && !of_git_.diff.merges && operands_.pathspecs.empty();
}

bool GitLog::print(const std::string& commits, const git::Config& config, Output& output) {
  if (commits.empty() || of_git_.max_count == 0) {
    // There is nothing to print, but a mistyped option must not pass for that.
    if (!of_git_.display.empty() || !of_git_.filters.empty() || !of_git_.redirect.empty())
      output_of(printing_command(concatenated({of_git_.redirect, {"--all", "--max-count=0"}})), {});
    return false;
  }
  if (!compares_ && of_git_.filters.empty()) {
    print_chosen(commits, config, output);
    return true;
  }
  // git's exit status does not tell whether it printed anything, so a second git looks for a first commit.
  std::future<bool> found = std::async([&] {
    // Which name git follows at a commit depends on those that came before.
    const Words order = {follows_ && of_git_.reverse ? "--reverse" : "--max-count=1"};
    return prints_anything(printing_command(concatenated({options_to_find_a_commit(), order})), commits);
  });
  print_chosen(commits, config, output);
  return found.get();
}

void GitLog::print_chosen(const std::string& commits, const git::Config& config, Output& output) {
  Words more = of_git_.redirect;
  if (of_git_.reverse) more.emplace_back("--reverse");
  if (of_git_.max_count && !counts_in_walk())
    more.push_back("--max-count=" + std::to_string(*of_git_.max_count));
  if (!sources_) return run_log_in_place(printing_command(more), commits, no_pager_);

  // The output must pass through here to get its sources. git still lays it out for a terminal if it is told
  // that a pager reads it.
  git::Variables variables;
  const std::string columns = "COLUMNS=" + std::to_string(terminal_width(STDOUT_FILENO));
  if (isatty(STDOUT_FILENO) != 0) variables = {"GIT_PAGER_IN_USE=true", columns};
  if (!variables.empty() && !no_pager_) output.page_through(pager_command(config));
  const auto take = [&](std::string_view text) {
    output.append(sources_->fill_in(text));
    output.flush();
    return true;
  };
  const git::GitResult result = git::stream_git(printing_command(more), commits, take, variables);
  take({});
  check_log_status(result);
  write_to_errors(result.errors);
}

}  // namespace stoa::cli
