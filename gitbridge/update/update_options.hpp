#pragma once

#include <chrono>

#include <stoa/builder.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {

struct UpdateOptions {
  unsigned threads = 0;  ///< 0 for one on each core, as far as the memory allows.
  unsigned rivals = 0;   ///< How many other updates may run beside it, and share that memory.
  BuildOptions building;
  std::size_t recent_commits = limits::recent_commits;  ///< As in StateOptions.
  std::chrono::milliseconds note_interval{200};         ///< As in Journal.
  bool merges = true;  ///< Otherwise every update leaves a segment of its own, for measurements.
};

}  // namespace stoa::git
