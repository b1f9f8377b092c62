#pragma once

#include <cstdint>
#include <mutex>

#include "gitbridge/history/status.hpp"

namespace stoa::git {

/// Counts one phase's progress for any number of threads.
class Meter {
 public:
  Meter(Progress& progress, Progress::Phase phase, std::uint64_t total)
      : progress_(progress), phase_(phase), total_(total) {}

  /// Counts some more steps as done, and reports the new total. Several threads may call it at once.
  void add(std::uint64_t steps) {
    const std::lock_guard lock(mutex_);
    done_ += steps;
    progress_.advance(phase_, done_, total_);
  }

 private:
  Progress& progress_;
  Progress::Phase phase_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
  std::mutex mutex_;
};

}  // namespace stoa::git
