// What the steps of a range and those of a function have in common.
#pragma once

#include <map>
#include <vector>

#include "gitbridge/lineage/line_steps.hpp"

namespace stoa::git {

/// Follows several lines together. Both sides of a merge may have changed them, so a step back can lead to
/// each parent. For one thread.
class PassageSteps : public Steps {
 public:
  /// The steps of lines must outlive it.
  explicit PassageSteps(LineSteps& lines) : lines_(lines) {}

  std::vector<SteppedLine> before(const LinePlace& place) final;
  std::vector<SteppedLine> after(const LinePlace& place, CommitId child) final;
  std::vector<LinePlace> returns_after(const LinePlace& place, CommitId remover) final;
  Passage passage_of(const LinePlace& place) override { return lines_.passage_of(place); }

 protected:
  /// Returns the lines as the other side of a diff has them, the most of them first.
  virtual std::vector<LinePlace> across(const LinePlace& place, CommitDiff& diff, bool is_merge) = 0;
  /// Gives a place that starts with the right line the right number of lines. Returns false if there is none.
  virtual bool complete(LinePlace& place) = 0;

  LineSteps& lines() const { return lines_; }

 private:
  void append_steps(const LinePlace& place, CommitId parent, CommitId child, std::vector<SteppedLine>& steps);

  LineSteps& lines_;
  std::map<LineStep, std::vector<SteppedLine>> answers_;
};

}  // namespace stoa::git
