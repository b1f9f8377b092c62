#pragma once

#include <stoa/builder.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {

struct UpdateOptions {
  unsigned threads = 0;  ///< 0 for one on each core, up to limits::default_threads.
  BuildOptions building;
  std::size_t recent_commits = limits::recent_commits;  ///< As in StateOptions.
  bool merges = true;  ///< Otherwise every update leaves a segment of its own, for measurements.
};

}  // namespace stoa::git
