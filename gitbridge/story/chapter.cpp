#include "gitbridge/story/chapter.hpp"

#include <algorithm>

#include "base/sorting.hpp"
#include "gitbridge/history/regions.hpp"
#include "gitbridge/lineage/stands.hpp"

namespace stoa::git {

std::vector<Chapter::End> ends_of(const Presence& presence, const PlaceIn& place_in,
                                  const Lifetimes& lifetimes, BlindSpots& blind_spots,
                                  const ScopedSnapshot& scoped) {
  const Graph& graph = scoped.graph();
  const std::vector<Lifetime> lifetime = lifetimes.of({&presence, 1});
  std::vector<Chapter::End> ends;
  for (const CommitId commit : lifetime.front().removed) {
    for (const CommitId parent : graph.parents(commit)) {
      if (!contains(presence.held, graph.preorder(parent))) continue;
      const LinePlace last = place_in(parent);
      if (!blind_spots.hides(commit, last.path, last.blob)) ends.push_back({commit, last});
      break;
    }
  }
  return ends;
}

// A commit at which the text arrives either starts a chapter, or is a merge that goes on with that of a
// parent.
std::vector<Chapter> chapters_of(const Presence& presence, const PlaceIn& place_in,
                                 const Lifetimes& lifetimes, BlindSpots& blind_spots,
                                 const ScopedSnapshot& scoped) {
  const Graph& graph = scoped.graph();
  const auto holds = [&](CommitId commit) { return contains(presence.held, graph.preorder(commit)); };
  std::vector<CommitId> arrivals;
  std::ranges::copy_if(presence.changes, std::back_inserter(arrivals), [&](CommitId commit) {
    return holds(commit) && (graph.parents(commit).empty() || !holds(graph.parents(commit)[0]));
  });
  std::ranges::sort(arrivals, {}, [&](CommitId commit) {
    return std::tuple(graph.level(commit), graph.time(commit), commit);
  });
  erase_repeats(arrivals, std::identity());
  const Regions regions(graph, arrivals);
  std::vector<Chapter> chapters;
  std::vector<std::size_t> chapters_of_regions;
  const auto chapter_of = [&](CommitId commit) -> Chapter& {
    const std::uint32_t region = regions.at(graph.preorder(commit));
    if (region >= chapters_of_regions.size()) throw_damaged("a file's changes do not add up");
    return chapters[chapters_of_regions[region]];
  };
  for (const CommitId commit : arrivals) {
    const std::vector<CommitId> parents = followed_parents(scoped, commit);
    const auto holder = std::ranges::find_if(parents, holds);
    if (holder == parents.end()) chapters.push_back({place_in(commit)});
    chapters_of_regions.push_back(holder == parents.end() ? chapters.size() - 1
                                                          : &chapter_of(*holder) - chapters.data());
  }
  auto held = presence.held.begin();
  for (const auto& [preorders, region] : regions.pieces()) {
    Intervals& own = chapters[chapters_of_regions[region]].held;
    for (; held != presence.held.end() && held->begin < preorders.end; ++held) {
      const Interval both{std::max(held->begin, preorders.begin), std::min(held->end, preorders.end)};
      if (!own.empty() && own.back().end == both.begin) {
        own.back().end = both.end;
      } else if (both.begin < both.end) {
        own.push_back(both);
      }
      if (held->end > preorders.end) break;
    }
  }
  for (const Chapter::End& end : ends_of(presence, place_in, lifetimes, blind_spots, scoped))
    chapter_of(end.last.commit).ends.push_back(end);
  if (const std::optional<CommitId> head = scoped.head(); head && holds(*head))
    chapter_of(*head).in_head = place_in(*head);
  return chapters;
}

}  // namespace stoa::git
