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
/// Runs git, and returns whether it prints anything. git is stopped at its first output.
bool prints_anything(const git::Arguments& arguments, const std::string& input);
/// Runs git on this process's own output, so that it can use a pager and colours. Throws Error (git) if git
/// gives up, and OutputClosed if the reader has gone.
void run_log_in_place(git::Arguments arguments, const std::string& input, bool no_pager);

/// The runs of git log for one request that the index serves. Each throws Error with git's reason if git
/// refuses it.
class GitLog {
 public:
  /// `follows` says whether git will follow a file, by --follow or by log.follow.
  GitLog(const LogOptions& options, Operands operands, const std::optional<std::string>& snippet,
         bool follows);

  /// Returns git's options that say what to look for.
  const Words& pickaxe_options() const { return pickaxe_; }

  /// Returns whether only git's own walk can tell which commits count, and in what order.
  bool needs_walk() const;
  /// Returns those of the commits that lie in that walk, one a line and in its order. git compares no files
  /// for it, so it is far faster than git log -S.
  std::string walk(const std::unordered_set<std::string>& commits, const git::Config& config);

  /// Returns whether git would compare files only to choose the commits, and in the way that the index does.
  bool can_print_without_comparing() const;
  /// Makes print() leave out the pickaxe. The caller must then give it only commits that the pickaxe would
  /// choose.
  void stop_comparing() { compares_ = false; }
  /// After this, --since alone needs no walk, as the commits are taken to be chosen by it.
  void stop_limiting_dates() { limits_walk_ = false; }

  /// Prints those of `commits` that git would, on standard output, with git's own pager and colours, and
  /// returns whether there were any. `commits` has one on each line, in order, and may be empty.
  bool print(const std::string& commits, const git::Config& config, Output& output);

 private:
  /// With --reverse, git counts the commits that it walks, and not those that it prints.
  bool counts_in_walk() const { return of_git_.reverse && of_git_.max_count; }
  /// Returns the command that prints the commits on its input, with `more` options.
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
  bool limits_walk_ = true;
};

}  // namespace stoa::cli
