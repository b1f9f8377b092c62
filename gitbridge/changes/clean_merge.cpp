#include "gitbridge/changes/clean_merge.hpp"

#include <algorithm>

#include "base/sorting.hpp"
#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/history/merge_bases.hpp"

namespace stoa::git {
namespace {

/// Bases can have several bases in turn, all the way down a history of criss-cross merges. Below this many
/// levels, the first stands for all.
constexpr unsigned deepest_bases = 4;

/// Returns the common ancestors of a commit and any of some others that lie below no other such ancestor.
std::vector<CommitId> bases_with_any(const Graph& graph, CommitId commit, std::span<const CommitId> others) {
  std::vector<CommitPair> pairs;
  for (const CommitId other : others) pairs.emplace_back(other, commit);
  std::vector<CommitId> found;
  MergeBaseWalk(graph).run(pairs, [&](std::size_t, CommitId base) { found.push_back(base); });
  sort_distinct(found);
  if (others.size() == 1) return found;
  std::vector<CommitId> bases;
  std::ranges::copy_if(found, std::back_inserter(bases), [&](CommitId base) {
    return std::ranges::none_of(
        found, [&](CommitId other) { return other != base && Ancestry(graph, other).has(base); });
  });
  return bases;
}

}  // namespace

// Changes in opposite directions add up, and then both bounds are the sum. Changes in one direction may
// coincide, which leaves the larger of them.
CountRange three_way_count(CountRange base, CountRange ours, CountRange theirs) {
  const std::int64_t least =
      std::min(ours.least + theirs.least - base.most, std::max(ours.least, theirs.least));
  const std::int64_t most = std::max(ours.most + theirs.most - base.least, std::min(ours.most, theirs.most));
  return {std::max<std::int64_t>(least, 0), most};
}

CleanMerge::CleanMerge(const Graph& graph, std::vector<CommitId> sides, unsigned depth)
    : sides_(std::move(sides)) {
  if (depth == deepest_bases && sides_.size() > 1) sides_.erase(sides_.begin() + 1, sides_.end());
  for (std::size_t side = 1; side < sides_.size(); ++side)
    bases_.emplace_back(graph, bases_with_any(graph, sides_[side], std::span(sides_).first(side)), depth + 1);
}

std::vector<CommitId> CleanMerge::bases() const {
  std::vector<CommitId> commits;
  for (const CleanMerge& base : bases_) commits.insert(commits.end(), base.sides_.begin(), base.sides_.end());
  return commits;
}

CountRange CleanMerge::count(const std::function<std::int64_t(CommitId)>& count_in) const {
  CountRange merged;
  for (std::size_t side = 0; side < sides_.size(); ++side) {
    const std::int64_t own = count_in(sides_[side]);
    merged = side == 0 ? CountRange{own, own}
                       : three_way_count(bases_[side - 1].count(count_in), merged, {own, own});
  }
  return merged;
}

}  // namespace stoa::git
