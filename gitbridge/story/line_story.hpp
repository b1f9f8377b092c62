// The stories of given lines: of one, of a range, or of a function.
#pragma once

#include <memory>
#include <optional>

#include "gitbridge/lineage/tracker.hpp"
#include "gitbridge/story/follower.hpp"
#include "gitbridge/story/storyteller.hpp"

namespace stoa::git {

/// For one thread. The tracker must outlive it.
class LineStories : private ChapterSource {
 public:
  /// `tags` have their full names.
  LineStories(Tracker& tracker, Telling telling, const std::vector<NamedCommit>& tags);

  /// Returns the story of some lines, or nothing if an earlier one has told of them.
  std::optional<Story> story_of(const LinePlace& place);

 private:
  Chapter* chapter_at(SteppedLine& place) override { return &follower_.chapter_at(place); }
  Occurrence show(const LinePlace& place) override { return tracker_.reader().show(place); }
  Steps& steps() { return own_steps_ ? *own_steps_ : tracker_.steps(); }

  Tracker& tracker_;
  std::unique_ptr<Steps> own_steps_;  // One line needs none.
  Lifetimes lifetimes_;
  Follower follower_;
  Storyteller teller_;
};

}  // namespace stoa::git
