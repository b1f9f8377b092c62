// Takes the steps of lines on several cores.
//
// Most of the time of a story goes into comparing the commits at the ends of its chapters, and no comparison
// depends on another. But only its result tells which chapter comes next. So the workers take steps from a
// common queue, and one of them at a time plans further steps from the results.
#pragma once

#include <compare>
#include <functional>
#include <list>
#include <optional>
#include <tuple>
#include <vector>

#include "gitbridge/lineage/step_worker.hpp"

namespace stoa::git {

/// Says which steps to take. Its members are called by any thread, but never by two at once.
class StepPlanner {
 public:
  virtual ~StepPlanner() = default;
  /// Appends steps that follow from no result, such as the first ones of another line. Returns false if there
  /// are no more of those for now.
  virtual bool propose(std::vector<LineStep>& steps) = 0;
  /// Hears where a step has led, and appends those that follow from it.
  virtual void arrive(const LineStep& step, const std::optional<SteppedLine>& place,
                      std::vector<LineStep>& steps) = 0;
};

class StepPool {
 public:
  /// The workers are made from these steps, which must outlive the pool.
  StepPool(const LineSteps& steps, unsigned threads);

  /// Takes steps until the planner has no more.
  void run(StepPlanner& planner);

 private:
  class Round;

  std::list<StepWorker> workers_;
};

}  // namespace stoa::git
