// Runs the git program: never through a shell, and never allowed to fetch.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/disk.hpp"

namespace stoa::git {

using Arguments = std::vector<std::string>;
/// Each is NAME=VALUE, or NAME alone for one that git must not see.
using Variables = std::vector<std::string_view>;

struct GitResult {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended it.
  std::string output;
  std::string errors;
  bool was_stopped = false;  ///< By the caller of stream_git(). The status is then 0.

  /// Returns git's complaint, without "fatal: " and the last line break.
  std::string reason() const;
};

/// Runs git to its end, with its messages in English. Throws Error (git) only if it cannot be started.
GitResult run_git(const Arguments& arguments, std::string_view input = {}, const Variables& variables = {});

/// Runs git likewise, but hands its output to `take` as it comes. If that returns false, git is stopped.
GitResult stream_git(const Arguments& arguments, std::string_view input,
                     const std::function<bool(std::string_view)>& take, const Variables& variables = {});

/// Returns the output of a run that must succeed. Throws Error (git) with git's reason otherwise.
std::string git_output(const Arguments& arguments, std::string_view input = {});

/// Runs git on this process's standard output and error, and returns its exit status.
int run_git_in_place(const Arguments& arguments, std::string_view input);

/// Returns a pathspec for this very path, from the root. git must get plain_pathspecs() with it.
inline std::string exact_pathspec(std::string_view path) { return ":(top,literal)" + std::string(path); }
/// Returns the variables that would change what a pathspec means, each as one that git must not see.
Variables plain_pathspecs();

/// A git that answers requests until it is destroyed.
class GitServer {
 public:
  explicit GitServer(const Arguments& arguments);
  GitServer(const GitServer&) = delete;
  GitServer& operator=(const GitServer&) = delete;
  ~GitServer();

  /// These write to git, and read a line without its LF or `size` bytes. They throw Error (git) if git has
  /// ended.
  void send(std::string_view request) const;
  std::string receive_line();
  std::string receive(std::size_t size);

 private:
  void fill();

  pid_t child_ = -1;
  disk::Descriptor socket_;
  std::string buffer_;
  std::size_t used_ = 0;
};

}  // namespace stoa::git
