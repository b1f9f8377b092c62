#pragma once

#include <string>

#include "cli/log/log_options.hpp"
#include "cli/options/scope.hpp"

namespace stoa::cli {

/// Throws Error if no command line can carry the snippet.
void check_log_snippet(const std::string& snippet);
/// Throws Error with git's reason if git gave up.
void check_log_status(const git::GitResult& result);
/// Ends git at its first output.
bool prints_anything(const git::Arguments& arguments, const std::string& input);
/// On this process's own streams.
void run_log_in_place(git::Arguments arguments, const std::string& input, bool no_pager);

/// The runs of git log for one request that the index serves. Each throws Error with git's reason if git
/// refuses it.
class GitLog {
 public:
  GitLog(const LogOptions& options, Operands operands, std::string snippet);

  /// Whether only git's own walk can tell which commits count, and in what order.
  bool needs_walk() const;
  /// The commits of that walk, one a line. It compares no files, so it is far faster than git log -S.
  std::string walk() const;

  /// Whether git would compare files only to choose the commits, and in the way that the index does.
  bool can_print_without_comparing() const;
  /// After this, print() takes its commits as chosen.
  void stop_comparing() { compares_ = false; }

  /// Prints those of `commits` that git would, on standard output, with git's own pager and colours, and
  /// returns whether there were any. `commits` has one on each line, in order, and may be empty.
  bool print(const std::string& commits) const;

 private:
  /// With --reverse, git counts the commits that it walks, and not those that it prints.
  bool counts_in_walk() const { return of_git_.reverse && of_git_.max_count; }
  Words pickaxe(const Words& more) const;
  void print_in_place(const std::string& commits) const;

  GitLogOptions of_git_;
  Operands operands_;
  std::string snippet_;
  bool reflog_;
  bool no_pager_;
  bool compares_ = true;
};

}  // namespace stoa::cli
