#include "base/workers.hpp"

#include <algorithm>
#include <exception>
#include <thread>
#include <vector>

namespace stoa {

void run_workers(unsigned count, const std::function<void(unsigned, const std::atomic<bool>&)>& work) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto guarded = [&](unsigned worker) {
    try {
      work(worker, failed);
    } catch (...) {
      const bool is_first = !failed.exchange(true);
      if (is_first) failure = std::current_exception();
    }
  };
  std::vector<std::thread> threads;
  try {
    for (unsigned worker = 1; worker < count; ++worker) threads.emplace_back(guarded, worker);
  } catch (const std::exception&) {
    // Workers take their tasks from a common pool, so those that started will do them all.
  }
  guarded(0);
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

void share_out(std::size_t tasks, unsigned threads, const std::function<void(unsigned, std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  run_workers(static_cast<unsigned>(std::min<std::size_t>(threads, tasks)),
              [&](unsigned worker, const std::atomic<bool>& failed) {
                for (std::size_t task = next.fetch_add(1); task < tasks; task = next.fetch_add(1)) {
                  work(worker, task);
                  if (failed) return;
                }
              });
}

}  // namespace stoa
