#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>

#include "base/system.hpp"

namespace stoa {

using system::usable_cores;

/// Runs `work` with each number below `count`, each on a thread, the caller's among them. If threads cannot
/// be started, fewer run, so the workers must take their tasks from a common pool. If one throws, `failed`
/// tells the others to stop, and the exception is thrown again here.
void run_workers(unsigned count,
                 const std::function<void(unsigned worker, const std::atomic<bool>& failed)>& work);

/// Runs the tasks with numbers below `tasks` on at most `threads` workers, and starts them in order.
void share_out(std::size_t tasks, unsigned threads,
               const std::function<void(unsigned worker, std::size_t task)>& work);

/// Does the same for many small items. A worker takes a few hundredths of them at a time, so that the workers
/// seldom write to neighbouring memory.
template <class Work>
void share_out_items(std::size_t items, unsigned threads, Work work) {
  const std::size_t tasks = std::min(items, std::size_t{32} * threads);
  share_out(tasks, threads, [&](unsigned worker, std::size_t task) {
    for (std::size_t item = items * task / tasks; item < items * (task + 1) / tasks; ++item)
      work(worker, item);
  });
}

}  // namespace stoa
