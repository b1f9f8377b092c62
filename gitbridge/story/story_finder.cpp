#include "gitbridge/story/story_finder.hpp"

#include <algorithm>
#include <cassert>

namespace stoa::git {
namespace {

/// This many stories are prepared together at most, which is a few screens.
constexpr std::uint64_t most_prepared = 20;

}  // namespace

StoryFinder::StoryFinder(const MatchHistory& history, const std::vector<NamedCommit>& tags,
                         bool folds_equal_lines)
    : lines_(history), teller_(lines_.setting(), Telling::matches, tags), seeds_(history, lines_) {
  if (folds_equal_lines) equal_lines_.emplace(history, lines_);
  if (history.search.threads() > 1)
    look_ahead_.emplace(lines_, seeds_, equal_lines_ ? &*equal_lines_ : nullptr, history.search.threads());
}

bool StoryFinder::has_next() {
  for (; due_ == nullptr; seeds_.drop()) {
    const StorySeeds::Line* line = seeds_.peek();
    if (line == nullptr) return false;
    if (equal_lines_ && equal_lines_->has_had_enough_of(key_without_space(line->match->excerpt))) continue;
    Chapter* chapter = lines_.chapter_at(line->place);
    if (chapter != nullptr && chapter->story == 0) due_ = chapter;
  }
  return true;
}

Story StoryFinder::next(std::uint64_t wanted) {
  [[maybe_unused]] const bool has_one = has_next();
  assert(has_one);
  if (look_ahead_) look_ahead_->prepare(*due_, std::min(wanted, most_prepared));
  Story story = teller_.tell(*std::exchange(due_, nullptr));
  if (equal_lines_) equal_lines_->add(story);
  return story;
}

}  // namespace stoa::git
