#include "gitbridge/story/look_ahead.hpp"

#include <algorithm>
#include <utility>

namespace stoa::git {
namespace {

constexpr std::size_t most_repeats = 16;

}  // namespace

LookAhead::LookAhead(MatchingLines& lines, StorySeeds& seeds, const EqualLines* equal_lines, unsigned threads)
    : lines_(lines), seeds_(seeds), equal_lines_(equal_lines), pool_(lines.steps(), threads) {}

void LookAhead::prepare(const Chapter& first, std::size_t wanted) {
  if (stories_of_chapters_.contains(&first)) return;
  first_ = &first;
  first_story_ = joined_with_.size();
  stories_left_ = std::max<std::size_t>(wanted, 1);
  seeds_passed_ = 0;
  repeats_ = 0;
  stories_of_steps_.clear();
  texts_.clear();
  pool_.run(*this);
}

const Chapter* LookAhead::next_seed() {
  while (const StorySeeds::Line* line = stories_left_ > 0 ? seeds_.peek(seeds_passed_) : nullptr) {
    ++seeds_passed_;
    const std::uint64_t text = equal_lines_ != nullptr ? key_without_space(line->match->excerpt) : 0;
    if (equal_lines_ != nullptr && equal_lines_->has_had_enough_of(text)) continue;
    // The first story of a text may stand for all its other lines, so only a second one is prepared with it.
    // If they keep coming, nothing tells how much further to look.
    if (equal_lines_ != nullptr && texts_.count(text) > 1) {
      ++repeats_;
      if (repeats_ > most_repeats) stories_left_ = 0;
      continue;
    }
    const Chapter* chapter = lines_.chapter_at(line->place);
    if (chapter == nullptr || chapter->story != 0 || stories_of_chapters_.contains(chapter)) continue;
    texts_.insert(text);
    return chapter;
  }
  return nullptr;
}

bool LookAhead::propose(std::vector<LineStep>& steps) {
  if (!known_steps_.empty()) {
    for (const LineStep& step : std::exchange(known_steps_, {}))
      arrive(step, lines_.steps().take(step), steps);
    return true;
  }
  const Chapter* chapter = first_ != nullptr ? std::exchange(first_, nullptr) : next_seed();
  if (chapter == nullptr) return false;
  --stories_left_;
  joined_with_.push_back(joined_with_.size());
  enter(*chapter, joined_with_.back(), steps);
  return true;
}

void LookAhead::enter(const Chapter& chapter, std::size_t story, std::vector<LineStep>& steps) {
  const auto add = [&](const LineStep& step) {
    if (!stories_of_steps_.try_emplace(step, story).second) return;
    // Following a line takes the steps at the ends of its chapter.
    (lines_.steps().knows(step) ? known_steps_ : steps).push_back(step);
  };
  std::span<const Chapter> twins = lines_.twins_of(chapter);
  if (twins.empty()) twins = {&chapter, 1};
  for (const Chapter& twin : twins) {
    stories_of_chapters_[&twin] = story;
    if (lines_.setting().lifetimes.covers(twin.start.commit)) add({twin.start});
    for (const auto& [commit, place] : twin.ends) add({place, commit});
  }
}

void LookAhead::arrive(const LineStep& step, const std::optional<SteppedLine>& place,
                       std::vector<LineStep>& steps) {
  lines_.steps().learn(step, place);
  std::optional<SteppedLine> reached = place;
  const Chapter* chapter = reached ? lines_.chapter_at(*reached) : nullptr;
  if (chapter == nullptr || chapter->story != 0) return;
  const std::size_t own = leader_of(stories_of_steps_.at(step));
  const auto met = stories_of_chapters_.find(chapter);
  if (met == stories_of_chapters_.end()) return enter(*chapter, own, steps);
  const std::size_t other = leader_of(met->second);
  if (other == own) return;
  // Two seeds have turned out to be of one story, so there is room for one more.
  joined_with_[std::max(own, other)] = std::min(own, other);
  if (std::max(own, other) >= first_story_) ++stories_left_;
}

std::size_t LookAhead::leader_of(std::size_t story) const {
  while (joined_with_[story] != story) story = joined_with_[story];
  return story;
}

}  // namespace stoa::git
