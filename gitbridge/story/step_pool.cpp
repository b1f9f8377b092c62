#include "gitbridge/story/step_pool.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <unordered_map>

#include "base/workers.hpp"

namespace stoa::git {

class StepPool::Round {
 public:
  explicit Round(StepPlanner& planner) : planner_(planner) {}

  void work(unsigned worker, LineSteps& steps) {
    std::unique_lock lock(mutex_);
    try {
      while (!has_failed_) {
        if (!is_planning_ && (!results_.empty() || may_propose_)) {
          plan(lock);
        } else if (const auto next = next_for(worker); next != queue_.end()) {
          take(worker, next, steps, lock);
        } else if (is_planning_ || !busy_commits_.empty()) {
          has_changed_.wait(lock);
          continue;
        } else {
          return;
        }
        has_changed_.notify_all();
      }
    } catch (...) {
      if (!lock) lock.lock();
      has_failed_ = true;
      has_changed_.notify_all();
      throw;
    }
  }

 private:
  using Queue = std::deque<LineStep>;

  void plan(std::unique_lock<std::mutex>& lock) {
    is_planning_ = true;
    const std::vector<std::pair<LineStep, std::optional<SteppedLine>>> results = std::exchange(results_, {});
    lock.unlock();
    std::vector<LineStep> steps;
    for (const auto& [step, place] : results) planner_.arrive(step, place, steps);
    // A result may show that two lines have one story, which makes room for another.
    const bool may_propose = planner_.propose(steps);
    lock.lock();
    may_propose_ = may_propose;
    is_planning_ = false;
    queue_.insert(queue_.end(), steps.begin(), steps.end());
  }

  /// Returns the step that a worker should take. A commit is compared once by each that has a step across it,
  /// so it prefers the commits that it has met, and leaves others to the worker that is at them.
  Queue::iterator next_for(unsigned worker) {
    // The queue can be as long as a line has been copied often, so only its start is looked at.
    constexpr std::ptrdiff_t most_looked_at = 256;
    const auto end = queue_.begin() + std::min(std::ssize(queue_), most_looked_at);
    auto best = queue_.end();
    for (auto step = queue_.begin(); step != end; ++step) {
      const auto last = last_workers_.find(step->commit());
      if (last != last_workers_.end() && last->second == worker) return step;
      if (best == queue_.end() && last == last_workers_.end()) best = step;
    }
    if (best != queue_.end()) return best;
    best = std::find_if(queue_.begin(), end, [&](const LineStep& step) {
      return std::ranges::find(busy_commits_, step.commit()) == busy_commits_.end();
    });
    return best != end ? best : queue_.end();
  }

  void take(unsigned worker, const Queue::iterator& next, LineSteps& steps,
            std::unique_lock<std::mutex>& lock) {
    const LineStep step = *next;
    queue_.erase(next);
    last_workers_[step.commit()] = worker;
    busy_commits_.push_back(step.commit());
    lock.unlock();
    const std::optional<SteppedLine> place = steps.take(step);
    lock.lock();
    busy_commits_.erase(std::ranges::find(busy_commits_, step.commit()));
    results_.emplace_back(step, place);
  }

  StepPlanner& planner_;
  std::mutex mutex_;  // It guards all below.
  std::condition_variable has_changed_;
  Queue queue_;
  std::vector<std::pair<LineStep, std::optional<SteppedLine>>> results_;
  std::unordered_map<CommitId, unsigned> last_workers_;
  std::vector<CommitId> busy_commits_;
  bool may_propose_ = true;
  bool is_planning_ = false;
  bool has_failed_ = false;
};

StepPool::StepPool(const LineSteps& steps, unsigned threads) {
  while (workers_.size() < threads) workers_.emplace_back(steps);
}

void StepPool::run(StepPlanner& planner) {
  Round round(planner);
  run_workers(static_cast<unsigned>(workers_.size()),
              [&](unsigned worker, const std::atomic<bool>& /*failed*/) {
                round.work(worker, std::next(workers_.begin(), worker)->steps);
              });
}

}  // namespace stoa::git
