#pragma once

#include <stoa/builder.hpp>

namespace stoa::git {

struct UpdateOptions {
  unsigned threads = 0;  ///< 0 for one on each core, up to limits::default_threads.
  BuildOptions building;
  bool merges = true;  ///< Otherwise every update leaves a segment of its own, for measurements.
};

}  // namespace stoa::git
