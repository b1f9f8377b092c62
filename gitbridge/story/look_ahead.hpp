// Takes the steps of the next few stories beforehand, on all cores, so that telling them finds the answers
// ready. It changes no story: it only learns what a step leads to, which depends on nothing else.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "gitbridge/story/equal_lines.hpp"
#include "gitbridge/story/step_pool.hpp"
#include "gitbridge/story/story_seeds.hpp"

namespace stoa::git {

/// All that it is given must outlive it.
class LookAhead : private StepPlanner {
 public:
  /// `equal_lines` may be null.
  LookAhead(MatchingLines& lines, StorySeeds& seeds, const EqualLines* equal_lines, unsigned threads);

  /// Prepares the story of a chapter, unless that is done, and with it those of the next seeds: about
  /// `wanted` in all.
  void prepare(const Chapter& first, std::size_t wanted);

 private:
  bool propose(std::vector<LineStep>& steps) override;
  void arrive(const LineStep& step, const std::optional<SteppedLine>& place,
              std::vector<LineStep>& steps) override;

  /// Returns the chapter of the next seed that is worth preparing, or null.
  const Chapter* next_seed();
  /// Appends the steps of a chapter that has not been met, as part of the story with this number.
  void enter(const Chapter& chapter, std::size_t story, std::vector<LineStep>& steps);
  /// Returns the number that stands for a story and all that it has been joined with.
  std::size_t leader_of(std::size_t story) const;

  MatchingLines& lines_;
  StorySeeds& seeds_;
  const EqualLines* equal_lines_;
  StepPool pool_;
  std::unordered_map<const Chapter*, std::size_t> stories_of_chapters_;
  std::vector<std::size_t> joined_with_;  // Each story has its own number, or that of an earlier one.
  // These are of one call of prepare().
  const Chapter* first_ = nullptr;
  std::size_t first_story_ = 0;
  std::size_t stories_left_ = 0;
  std::size_t seeds_passed_ = 0;
  std::size_t repeats_ = 0;  // So many seeds were passed over for their texts.
  std::map<LineStep, std::size_t> stories_of_steps_;
  std::vector<LineStep> known_steps_;   // These need no worker.
  std::multiset<std::uint64_t> texts_;  // Each story has that of its seed here.
};

}  // namespace stoa::git
