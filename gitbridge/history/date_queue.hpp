#pragma once

#include <cstdint>
#include <queue>

#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// A queue that gives the newest commit first. Of equal dates it gives the one pushed first, as git's does.
class DateQueue {
 public:
  bool empty() const { return queue_.empty(); }
  void push(CommitId commit, std::int64_t time) {
    queue_.push({.time = time, .pushed_before = pushed_, .commit = commit});
    ++pushed_;
  }
  /// Removes the next commit and returns it. The queue must not be empty.
  CommitId pop() {
    const CommitId commit = queue_.top().commit;
    queue_.pop();
    return commit;
  }

 private:
  struct Entry {
    std::int64_t time;
    std::uint32_t pushed_before;
    CommitId commit;

    /// Returns whether this entry leaves the queue after the other.
    bool operator<(const Entry& other) const {
      return time != other.time ? time < other.time : pushed_before > other.pushed_before;
    }
  };

  std::uint32_t pushed_ = 0;
  std::priority_queue<Entry> queue_;
};

}  // namespace stoa::git
