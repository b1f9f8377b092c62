#pragma once

#include <sys/types.h>

#include <string>

#include "gitbridge/repo/config.hpp"

namespace stoa::cli {

/// Returns the shell command that git would page through, or an empty one if it would use none.
std::string pager_command(const git::Config& config);

/// A running pager. The program does not end before it does, even by a signal, as the two would otherwise
/// fight the shell for the terminal. At most one may exist.
class Pager {
 public:
  /// Throws Error (io) if the shell cannot be started.
  explicit Pager(const std::string& command);
  Pager(const Pager&) = delete;
  Pager& operator=(const Pager&) = delete;
  ~Pager();

  /// Returns the file descriptor to write to.
  int input() const { return input_; }

 private:
  int input_ = -1;
};

}  // namespace stoa::cli
