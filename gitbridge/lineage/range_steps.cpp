#include "gitbridge/lineage/range_steps.hpp"

#include <algorithm>
#include <tuple>

namespace stoa::git {
namespace {

/// Lines that have moved are of one range if no more than this many lie between them.
constexpr std::uint32_t widest_gap = 12;

/// Some lines of the other side, and how many of them with words come from the range.
struct RangePart {
  LinePlace place;
  std::uint32_t weight = 0;

  void take_in(const RangePart& other) {
    const std::uint32_t end = std::max(place.end(), other.place.end());
    place.line = std::min(place.line, other.place.line);
    place.count = end - place.line;
    weight += other.weight;
  }
};

}  // namespace

std::vector<LinePlace> RangeSteps::across(const LinePlace& place, CommitDiff& diff, bool /*is_merge*/) {
  const std::shared_ptr<const FileLines> file = lines().reader().read(place.blob);
  std::optional<RangePart> kept;
  std::vector<RangePart> parts;
  for (LinePlace line = place; line.line < place.end(); ++line.line) {
    const std::optional<Counterpart> found = diff.counterpart_of(line, Wanted::any_counterpart);
    if (!found) continue;
    const RangePart part{found->place, file->is_trivial(line.line) ? 0U : 1U};
    if (found->fit < 1) {
      parts.push_back(part);
    } else if (kept) {
      kept->take_in(part);
    } else {
      kept = part;
    }
  }
  if (kept) parts.push_back(*kept);
  std::ranges::sort(parts, {}, &RangePart::place);
  std::vector<RangePart> joined;
  for (const RangePart& part : parts) {
    if (!joined.empty() && joined.back().place.path == part.place.path &&
        part.place.line <= joined.back().place.end() + widest_gap) {
      joined.back().take_in(part);
    } else {
      joined.push_back(part);
    }
  }
  // Braces and blank lines are kept by chance, so they are not followed without the words that they stood
  // with.
  bool has_words = false;
  for (std::uint32_t line = place.line; line < place.end() && !has_words; ++line)
    has_words = !file->is_trivial(line);
  if (has_words) std::erase_if(joined, [](const RangePart& part) { return part.weight == 0; });
  std::ranges::stable_sort(joined, std::greater<>(), &RangePart::weight);
  std::vector<LinePlace> places;
  places.reserve(joined.size());
  for (const RangePart& part : joined) places.push_back(part.place);
  return places;
}

}  // namespace stoa::git
