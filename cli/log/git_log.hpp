#pragma once

#include <string>
#include <unordered_set>

#include "cli/log/log_options.hpp"
#include "cli/log/sources.hpp"
#include "cli/options/scope.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

/// Throws Error if no command line can carry the snippet.
void check_log_snippet(const std::string& snippet);
/// Throws Error with git's reason if git gave up.
void check_log_status(const git::GitResult& result);
/// Keeps a run of git log from being silent about a commit, or starting a program to show it. Unlike a
/// format, these leave alone whether --grep searches notes.
inline Words options_to_find_a_commit() { return {"--no-ext-diff", "--log-size"}; }
/// Ends git at its first output.
bool prints_anything(const git::Arguments& arguments, const std::string& input);
/// On this process's own streams.
void run_log_in_place(git::Arguments arguments, const std::string& input, bool no_pager);

/// The runs of git log for one request that the index serves. Each throws Error with git's reason if git
/// refuses it.
class GitLog {
 public:
  /// `follows` also counts the setting for that.
  GitLog(const LogOptions& options, Operands operands, const std::optional<std::string>& snippet,
         bool follows);

  /// The options that say what to look for.
  const Words& pickaxe_options() const { return pickaxe_; }

  /// Whether only git's own walk can tell which commits count, and in what order.
  bool needs_walk() const;
  /// Those of the commits that lie in that walk, one a line. It compares no files, so it is far faster than
  /// git log -S.
  std::string walk(const std::unordered_set<std::string>& commits, const git::Config& config);

  /// Whether git would compare files only to choose the commits, and in the way that the index does.
  bool can_print_without_comparing() const;
  /// After this, print() takes its commits as chosen.
  void stop_comparing() { compares_ = false; }

  /// Prints those of `commits` that git would, on standard output, with git's own pager and colours, and
  /// returns whether there were any. `commits` has one on each line, in order, and may be empty.
  bool print(const std::string& commits, const git::Config& config, Output& output);

 private:
  /// With --reverse, git counts the commits that it walks, and not those that it prints.
  bool counts_in_walk() const { return of_git_.reverse && of_git_.max_count; }
  Words printing_command(const Words& more) const;
  void print_chosen(const std::string& commits, const git::Config& config, Output& output);

  GitLogOptions of_git_;
  Operands operands_;
  Words pickaxe_;
  std::optional<Sources> sources_;
  bool follows_;
  bool reflog_;
  bool no_pager_;
  bool compares_ = true;
};

}  // namespace stoa::cli
