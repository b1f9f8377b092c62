#pragma once

#include <cstdint>
#include <queue>
#include <tuple>

#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// Newest first, and in the order of arrival among equals, as git's queue is.
class DateQueue {
 public:
  bool empty() const { return queue_.empty(); }
  void push(CommitId commit, std::int64_t time) {
    --arrival_;
    queue_.emplace(time, arrival_, commit);
  }
  CommitId pop() {
    const CommitId commit = std::get<CommitId>(queue_.top());
    queue_.pop();
    return commit;
  }

 private:
  std::int32_t arrival_ = 0;
  std::priority_queue<std::tuple<std::int64_t, std::int32_t, CommitId>> queue_;
};

}  // namespace stoa::git
