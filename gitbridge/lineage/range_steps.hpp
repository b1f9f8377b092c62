// The steps of a range of lines.
//
// Each line takes its own step. Those that stay in their place make one range, with all that lies between
// them. Lines that move away together make another.
#pragma once

#include "gitbridge/lineage/passage_steps.hpp"

namespace stoa::git {

class RangeSteps final : public PassageSteps {
 public:
  using PassageSteps::PassageSteps;

 private:
  std::vector<LinePlace> across(const LinePlace& place, CommitDiff& diff, bool is_merge) override;
  bool complete(LinePlace& place) override { return lines().reader().read(place.blob)->has(place.end() - 1); }
};

}  // namespace stoa::git
