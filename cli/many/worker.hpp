// A repository is that of the current folder, which a process has only one of. So each core gets a process,
// which visits one repository after another. That spares starting a program for each.
#pragma once

#include <sys/types.h>

#include <span>

#include "cli/many/frames.hpp"

namespace stoa::cli {

/// A process that answers each job with any number of output, pager, message and submodule frames, and then
/// with an answer.
class Worker {
 public:
  /// Forks, so no other thread may be running. The child closes the channels of the `others`, and never
  /// returns. With `submodules` it lists those of each repository. `rivals` is the number of other workers.
  /// Throws std::system_error.
  Worker(const Question& question, bool submodules, unsigned rivals, std::span<const int> others);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Kills the process. An index survives that at any moment.
  ~Worker();

  FrameChannel& channel() { return *channel_; }

 private:
  pid_t process_ = -1;
  std::optional<FrameChannel> channel_;
};

}  // namespace stoa::cli
