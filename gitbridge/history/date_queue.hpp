#pragma once

#include <algorithm>
#include <cstdint>
#include <queue>
#include <utility>
#include <vector>

#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// A queue that gives the newest commit first. Of equal dates it gives the one pushed first, as git's does.
class DateQueue {
 public:
  bool empty() const { return queue_.empty() && first_ones_.empty(); }
  void push(CommitId commit, std::int64_t time) {
    const Entry entry{.time = time, .pushed_before = pushed_, .commit = commit};
    if (has_begun_) {
      queue_.push(entry);
    } else {
      first_ones_.push_back(entry);
    }
    ++pushed_;
  }
  /// Removes the next commit and returns it. The queue must not be empty.
  CommitId pop() {
    if (!std::exchange(has_begun_, true)) std::sort(first_ones_.begin(), first_ones_.end());
    const bool is_a_first_one = queue_.empty() || (!first_ones_.empty() && queue_.top() < first_ones_.back());
    const CommitId commit = is_a_first_one ? first_ones_.back().commit : queue_.top().commit;
    if (is_a_first_one) {
      first_ones_.pop_back();
    } else {
      queue_.pop();
    }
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
  bool has_begun_ = false;
  // A walk may start from many thousand tips. They wait in a sorted list, which keeps the heap small.
  std::vector<Entry> first_ones_;
  std::priority_queue<Entry> queue_;
};

}  // namespace stoa::git
