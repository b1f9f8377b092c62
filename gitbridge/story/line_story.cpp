#include "gitbridge/story/line_story.hpp"

#include "gitbridge/lineage/function_steps.hpp"
#include "gitbridge/lineage/range_steps.hpp"

namespace stoa::git {
namespace {

std::unique_ptr<Steps> steps_for(Telling telling, LineSteps& lines) {
  if (telling == Telling::function) return std::make_unique<FunctionSteps>(lines);
  return telling == Telling::range ? std::make_unique<RangeSteps>(lines) : nullptr;
}

}  // namespace

LineStories::LineStories(Tracker& tracker, Telling telling, const std::vector<NamedCommit>& tags)
    : tracker_(tracker),
      own_steps_(steps_for(telling, tracker.steps())),
      lifetimes_(tracker.scoped()),
      follower_(tracker.steps(), steps(), lifetimes_),
      teller_({tracker.scoped(), lifetimes_, tracker.reader(), steps(), *this}, telling, tags) {}

std::optional<Story> LineStories::story_of(const LinePlace& place) {
  Chapter& chapter = follower_.chapter_at(place);
  return chapter.story == 0 ? std::optional(teller_.tell(chapter)) : std::nullopt;
}

}  // namespace stoa::git
