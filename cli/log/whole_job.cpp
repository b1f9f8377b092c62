#include "cli/log/whole_job.hpp"

#include <unistd.h>

#include <algorithm>
#include <future>

#include "cli/log/formats.hpp"
#include "cli/log/git_log.hpp"
#include "cli/options/input.hpp"

namespace stoa::cli {
namespace {

/// Returns git's command for the whole job. `more` goes after all other options, so that it overrules them.
Words command_for(const LogOptions& options, const Operands& operands,
                  const std::optional<std::string>& snippet, const Words& more) {
  Words words = {"log"};
  if (operands.revisions.empty() && !options.of_git.names_commits) words.emplace_back("--all");
  words.insert(words.end(), operands.lost.begin(), operands.lost.end());
  words.insert(words.end(), {"--full-history", "--no-textconv"});
  if (snippet) words.push_back("-S" + *snippet);

  // Without `--`, the last operands are pathspecs. They move behind the `--` that is added below.
  const std::size_t paths_among_operands = options.scope.after_dashes ? 0 : operands.pathspecs.size();
  const auto all_operands = std::ranges::count(options.scope.words, Key::operand, &ScopeOptions::Word::key);
  std::size_t revisions_left = static_cast<std::size_t>(all_operands) - paths_among_operands;
  for (const auto& [key, word] : options.scope.words) {
    if (key == Key::operand && revisions_left == 0) continue;
    if (key == Key::operand) --revisions_left;
    words.push_back(word);
  }
  words.insert(std::ranges::find(words, "--end-of-options"), more.begin(), more.end());
  words.emplace_back("--");
  words.insert(words.end(), operands.pathspecs.begin(), operands.pathspecs.end());
  return words;
}

}  // namespace

bool let_git_log(const LogOptions& options, const Operands& operands,
                 const std::optional<std::string>& snippet, const git::Repository& repository,
                 Output& output) {
  const std::string input = options.of_git.reads_input ? read_input("-") : "";
  const auto finds_a_commit = [&] {
    return prints_anything(command_for(options, operands, snippet, options_to_find_a_commit()), input);
  };
  Words command = command_for(options, operands, snippet, options.of_git.redirect);
  if (isatty(STDOUT_FILENO) != 0) {
    // git needs the terminal for its pager and colours, and its exit status does not tell what it found.
    std::future<bool> found = std::async(finds_a_commit);
    run_log_in_place(std::move(command), input, options.no_pager);
    return found.get();
  }
  bool printed = false;
  const git::GitResult result = git::stream_git(command, input, [&](std::string_view text) {
    output.append(text);
    output.flush();
    printed = true;
    return true;
  });
  check_log_status(result);
  write_to_errors(result.errors);
  if (printed) return true;
  const bool may_be_silent =
      !options.of_git.redirect.empty() || format_may_be_silent(options.of_git, repository.config());
  return may_be_silent && finds_a_commit();
}

}  // namespace stoa::cli
