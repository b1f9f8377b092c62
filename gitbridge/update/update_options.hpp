#pragma once

#include <chrono>

#include <stoa/builder.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {

struct UpdateOptions {
  unsigned threads = 0;  ///< With 0, each core gets one, as far as the memory allows.
  unsigned rivals = 0;   ///< How many other updates may run beside it, and share that memory.
  BuildOptions building;
  /// The recent layer of the state holds at most this many commits.
  std::size_t recent_commits = limits::recent_commits;
  /// A first index notes the changes that it has read at most this often.
  std::chrono::milliseconds note_interval{200};
  /// If it is false, segments are never merged, so every update leaves its own. That serves measurements.
  bool merges = true;
};

}  // namespace stoa::git
