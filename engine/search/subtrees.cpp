#include "engine/search/subtrees.hpp"

#include <algorithm>
#include <bitset>
#include <cassert>
#include <span>
#include <utility>

#include "base/workers.hpp"
#include "engine/segment/text_reader.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

using Point = SuffixArray::Point;
using Steps = std::span<const Step>;

/// A search tries at most this many ways to look up one prefilter.
constexpr std::size_t most_probes = 64;

Subtrees everything() { return {.count = UINT64_MAX, .everything = true}; }

/// One segment's tree, with the forks that later segments have on its arcs.
struct ForkedTree {
  const SuffixArray* tree = nullptr;
  std::uint64_t slots_before = 0;
  std::span<const SegmentReader* const> later;  // Only those that have forks are listed.

  void forks_at(Point point, std::vector<Point>& arcs) const {
    tree->forks_at(point, arcs);
    // An edit is trimmed against a stored tree only where that has one slot for it.
    const auto forks_here = [&](const SegmentReader* other) {
      return other->tree().forks_from_older(slots_before + point.begin, point.depth);
    };
    if (point.size() == 1 && std::ranges::any_of(later, forks_here)) arcs.push_back(point);
  }
};

std::vector<const SegmentReader*> segments_with_forks(const SegmentSet& segments) {
  std::vector<const SegmentReader*> with_forks;
  for (const Segment& segment : segments.all()) {
    if (segment.reader().tree().has_forks()) with_forks.push_back(&segment.reader());
  }
  return with_forks;
}

std::vector<ForkedTree> forked_trees(const SegmentSet& segments,
                                     std::span<const SegmentReader* const> with_forks) {
  std::vector<ForkedTree> trees;
  std::uint64_t slots_before = 0;
  for (const Segment& segment : segments.all()) {
    const SuffixArray& tree = segment.reader().tree();
    if (tree.has_forks()) with_forks = with_forks.subspan(1);
    trees.push_back({&tree, slots_before, with_forks});
    slots_before += tree.root().size();
  }
  return trees;
}

/// Appends the points where the steps end or come to the depth limit, and the terminal arcs that fork on the
/// way.
void walk(const ForkedTree& forked, Offset depth_limit, Steps steps, std::vector<Point>& ends) {
  const SuffixArray& tree = *forked.tree;
  struct Branch {
    Point point;
    std::size_t next_step;
  };
  std::vector<Branch> open = {{tree.root(), 0}};
  while (!open.empty()) {
    const auto [from, step] = open.back();
    open.pop_back();
    if (step == steps.size() || from.depth == depth_limit) {
      ends.push_back(from);
      continue;
    }
    if (steps[step].repeats) open.push_back({from, step + 1});
    std::string_view dead_end;  // Neighbouring spellings often start alike.
    for (const std::string& spelling : steps[step].spellings) {
      if (!dead_end.empty() && spelling.starts_with(dead_end)) continue;
      Point point = from;
      for (std::size_t at = 0; at < spelling.size() && point.size() > 0 && point.depth < depth_limit; ++at) {
        point = tree.descend(point, static_cast<unsigned char>(spelling[at]));
        forked.forks_at(point, ends);
        if (point.size() == 0) dead_end = std::string_view(spelling).substr(0, at + 1);
      }
      if (point.size() > 0) open.push_back({point, steps[step].repeats ? step : step + 1});
    }
  }
}

/// Returns the bytes of a probe up to the depth limit, or none if they can be spelled in several ways.
std::string sole_spelling(Steps probe, Offset depth_limit) {
  std::string bytes;
  for (const Step& step : probe) {
    if (bytes.size() >= depth_limit) break;
    if (step.repeats || step.spellings.size() != 1) return {};
    bytes += step.spellings.front();
  }
  return bytes.substr(0, depth_limit);
}

/// Returns the subtrees of a probe, whose first step must not repeat. It gives up once there are `enough`
/// candidates, and then only the count means anything.
Subtrees look_up(const SegmentSet& segments, Steps probe, std::uint64_t enough, unsigned threads) {
  assert(!probe.empty() && !probe.front().repeats);
  while (probe.back().repeats) probe = probe.first(probe.size() - 1);
  const std::vector<const SegmentReader*> with_forks = segments_with_forks(segments);
  const std::vector<ForkedTree> trees = forked_trees(segments, with_forks);
  std::vector<std::vector<Point>> ends(trees.size());
  std::atomic<std::uint64_t> count = 0;
  const auto useful_threads = static_cast<unsigned>(1 + trees.size() / tunables::segments_per_thread);
  share_out(trees.size(), std::min(threads, useful_threads), [&](unsigned, std::size_t number) {
    if (count >= enough) return;
    walk(trees[number], *segments.depth_limit(), probe, ends[number]);
    for (const Point& point : ends[number]) count += point.size();
  });
  Subtrees found{.count = count, .probe = sole_spelling(probe, *segments.depth_limit())};
  for (std::size_t number = 0; number < trees.size(); ++number) {
    for (const Point& point : ends[number]) found.points.push_back({number, point});
  }
  return found;
}

/// Returns a guess at how rare a probe is: the number of distinct bytes within the depth limit.
std::size_t variety(Steps probe, Offset depth_limit) {
  std::bitset<256> seen;
  std::size_t bytes = 0;
  for (const Step& step : probe) {
    if (bytes >= depth_limit) break;
    if (step.spellings.empty()) return SIZE_MAX;
    bytes += step.spellings.front().size();
    if (!step.repeats) seen.set(static_cast<unsigned char>(step.spellings.front().back()));
  }
  return seen.count();
}

/// One way to find a prefilter: a probe of a text, or else a whole part.
struct Lookup {
  Steps probe;
  const Prefilter* part = nullptr;
  std::size_t rarity = 0;
};

/// Appends the ways to find a prefilter, any one of which finds all its matches.
void list_lookups(const Prefilter& prefilter, Offset depth_limit, std::vector<Lookup>& lookups) {
  if (prefilter.kind == Prefilter::Kind::any_of) lookups.push_back({{}, &prefilter, 0});
  if (prefilter.kind == Prefilter::Kind::all_of) {
    for (const Prefilter& part : prefilter.parts) list_lookups(part, depth_limit, lookups);
  }
  if (prefilter.kind != Prefilter::Kind::text) return;
  const Steps steps = prefilter.steps;
  // Probes start a quarter of their length apart, or further if a long text would give far more than can be
  // tried.
  const std::size_t stride = std::max<std::size_t>({1, depth_limit / 4, steps.size() / (4 * most_probes)});
  // Steps of several bytes fill a probe sooner, so the last start is found by bytes.
  std::size_t last = steps.size();
  for (std::size_t bytes = 0; last > 0 && bytes < depth_limit;) {
    --last;
    const Step& step = steps[last];
    bytes += step.repeats || step.spellings.empty() ? 0 : step.spellings.front().size();
  }
  for (std::size_t start = 0; start < last + stride; start += stride) {
    Steps probe = steps.subspan(std::min(start, last));
    while (!probe.empty() && probe.front().repeats) probe = probe.subspan(1);
    if (!probe.empty()) lookups.push_back({probe, nullptr, variety(probe, depth_limit)});
  }
}

/// Returns the subtrees of all the parts together. It gives up as look_up() does.
Subtrees union_of(const SegmentSet& segments, const std::vector<Prefilter>& parts, std::uint64_t enough,
                  unsigned threads) {
  Subtrees all;
  for (const Prefilter& part : parts) {
    if (all.count >= enough) break;
    const Subtrees found =
        find_subtrees(segments, part, parts.size() < tunables::segments_per_thread ? threads : 1);
    if (found.everything) return everything();
    all.points.insert(all.points.end(), found.points.begin(), found.points.end());
    all.count += found.count;
  }
  return all;
}

}  // namespace

Subtrees find_subtrees(const SegmentSet& segments, const Prefilter& prefilter, unsigned threads) {
  if (segments.all().empty()) return {};
  std::vector<Lookup> lookups;
  list_lookups(prefilter, *segments.depth_limit(), lookups);
  std::ranges::stable_sort(lookups, std::greater<>(), &Lookup::rarity);
  Subtrees best = everything();
  for (std::size_t tried = 0; tried < std::min(lookups.size(), most_probes); ++tried) {
    // Stop once the look-ups so far have cost as much as following the best one's candidates would.
    if (best.count <= tried * tunables::candidates_per_probe(segments.all().size())) break;
    const Lookup& lookup = lookups[tried];
    Subtrees found = lookup.part != nullptr ? union_of(segments, lookup.part->parts, best.count, threads)
                                            : look_up(segments, lookup.probe, best.count, threads);
    if (found.count < best.count) best = std::move(found);
  }
  return best;
}

std::vector<Leaf> locate_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                                std::uint32_t most) {
  const SegmentReader& segment = reader.segments().all()[number].reader();
  struct Occurrence {
    std::uint32_t start;  // It counts in the leaf text.
    Offset length;
  };
  std::vector<Occurrence> occurrences;
  for (const auto& [in_segment, point] : subtrees.points) {
    for (std::uint32_t slot = 0; in_segment == number && slot < std::min(point.size(), most); ++slot) {
      // A slot tells where an occurrence ends.
      occurrences.push_back({segment.tree().locate(point.begin + slot) - point.depth, point.depth});
    }
  }
  std::ranges::sort(occurrences, {}, &Occurrence::start);

  std::vector<Leaf> leaves;
  for (auto next = occurrences.begin(); next != occurrences.end();) {
    const VersionId version = segment.version_at(next->start);
    const Record record = segment.record(version);
    // A version's owned ranges lie in the leaf text one after the other, so one pass places all its
    // occurrences.
    const auto first = next;
    std::uint32_t start = segment.entry(version).leaf_text;
    const std::uint32_t end = segment.entry(successor(version)).leaf_text;
    const auto run_of = [&](std::uint32_t run) { return record.run(run); };
    for_each_owned_range(record.size(), record.runs(), run_of, [&](ByteRange range) {
      const Offset length = leaf_text_size(range, record.size(), segment.header().depth_limit);
      for (; next != occurrences.end() && next->start - start < length; ++next) {
        const Offset within = next->start - start;
        // The others start in bytes that only complete a label, or run on into the next range.
        if (within < range.end - range.begin && next->length <= length - within) {
          leaves.push_back({version, range.begin + within, next->length});
        }
      }
      start += length;
      return next != occurrences.end() && next->start < end;
    });
    if (next == first) throw_damaged("a leaf lies in no version");
  }
  return leaves;
}

LeafSource located_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                          std::uint32_t most) {
  return [&reader, &subtrees, number, most, is_spent = false]() mutable {
    if (is_spent) return std::vector<Leaf>();
    is_spent = true;
    return locate_leaves(reader, subtrees, number, most);
  };
}

bool finds_first_leaf(TextReader& reader, VersionId version) {
  constexpr std::uint32_t most_located = 16;
  const std::size_t number = reader.segments().index_of(version);
  const SegmentReader& segment = reader.segments().all()[number].reader();
  const std::vector<ByteRange> owned_ranges = reader.record(version).layout().owned_ranges();
  const auto first =
      std::ranges::find_if(owned_ranges, [](ByteRange range) { return range.begin < range.end; });
  if (first == owned_ranges.end()) return true;
  const Point point =
      segment.tree().find(reader.text(version)->bytes().substr(first->begin, segment.header().depth_limit));
  if (point.size() > most_located) return true;
  return std::ranges::any_of(locate_leaves(reader, {.points = {{number, point}}}, number), [&](Leaf leaf) {
    return leaf.version == version && leaf.offset == first->begin;
  });
}

}  // namespace stoa
