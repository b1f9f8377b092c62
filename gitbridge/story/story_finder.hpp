// The stories of all matching lines, one at a time, so that the first screen need not wait for the last.
//
// That takes no joining: the first of the seeds that no story has yet begins the next one.
#pragma once

#include <optional>
#include <vector>

#include "gitbridge/story/look_ahead.hpp"

namespace stoa::git {

/// For one thread.
class StoryFinder {
 public:
  /// The history must outlive it. With `folds_equal_lines`, not all lines of a common text get a story.
  StoryFinder(const MatchHistory& history, const std::vector<NamedCommit>& tags, bool folds_equal_lines);

  /// Returns whether a line of a selected commit is in no story yet.
  bool has_next();
  /// Returns the next story. has_next() must have said that there is one. `wanted` is how many the caller may
  /// ask for, this one included, and only tells how far to work ahead.
  Story next(std::uint64_t wanted);

 private:
  MatchingLines lines_;
  Storyteller teller_;
  StorySeeds seeds_;
  std::optional<EqualLines> equal_lines_;
  std::optional<LookAhead> look_ahead_;
  Chapter* due_ = nullptr;
};

}  // namespace stoa::git
