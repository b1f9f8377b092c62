#include "gitbridge/lineage/passage_steps.hpp"

#include <algorithm>

namespace stoa::git {

void PassageSteps::append_steps(const LinePlace& place, CommitId parent, CommitId child,
                                std::vector<SteppedLine>& steps) {
  const std::shared_ptr<CommitDiff> diff = lines_.diff_of(parent, child);
  const std::vector<LinePlace> places =
      across(place, *diff, lines_.scoped().graph().parents(child).size() > 1);
  for (const LinePlace& other : places) {
    steps.push_back({other});
    steps.back().is_unchanged = lines_.are_the_same(place, other);
  }
}

std::vector<SteppedLine> PassageSteps::before(const LinePlace& place) {
  if (const auto known = answers_.find({place}); known != answers_.end()) return known->second;
  std::vector<SteppedLine> steps;
  for (const CommitId parent : followed_parents(lines_.scoped(), place.commit)) {
    append_steps(place, parent, place.commit, steps);
    // A merge that has the lines as one parent does has them from that one alone.
    if (const auto same = std::ranges::find_if(steps, &SteppedLine::is_unchanged); same != steps.end()) {
      steps = {*same};
      break;
    }
  }
  if (std::optional<Returns::Earlier> earlier =
          steps.empty() ? lines_.returns().before(place) : std::nullopt) {
    earlier->place.count = place.count;
    if (complete(earlier->place))
      steps.push_back(
          {earlier->place, earlier->is_copied ? SteppedLine::Way::copied : SteppedLine::Way::returned});
  }
  return answers_[{place}] = steps;
}

std::vector<SteppedLine> PassageSteps::after(const LinePlace& place, CommitId child) {
  if (const auto known = answers_.find({place, child}); known != answers_.end()) return known->second;
  std::vector<SteppedLine> steps;
  append_steps(place, place.commit, child, steps);
  return answers_[{place, child}] = steps;
}

std::vector<LinePlace> PassageSteps::returns_after(const LinePlace& place, CommitId remover) {
  std::vector<LinePlace> places;
  for (LinePlace later : lines_.returns_after(place, remover)) {
    if (complete(later)) places.push_back(later);
  }
  return places;
}

}  // namespace stoa::git
