#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>

#include "gitbridge/history/status.hpp"

namespace stoa::git {

/// Runs `work` with each number below `count`, each on a thread, the caller's among them. If one throws,
/// `failed` tells the others to stop, and the exception is thrown again here.
void run_workers(unsigned count,
                 const std::function<void(unsigned worker, const std::atomic<bool>& failed)>& work);

/// Counts one phase's progress for any number of threads.
class Meter {
 public:
  Meter(Progress& progress, Progress::Phase phase, std::uint64_t total)
      : progress_(progress), phase_(phase), total_(total) {}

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
