#include "gitbridge/update/workers.hpp"

#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace stoa::git {

void run_workers(unsigned count, const std::function<void(unsigned, const std::atomic<bool>&)>& work) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto guarded = [&](unsigned worker) {
    try {
      work(worker, failed);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> threads;
    try {
      for (unsigned worker = 1; worker < count; ++worker) threads.emplace_back(guarded, worker);
    } catch (const std::system_error&) {
      // Workers take their tasks from a common pool, so those that started will do them all.
    }
    guarded(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace stoa::git
