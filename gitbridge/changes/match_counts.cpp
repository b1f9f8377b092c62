#include "gitbridge/changes/match_counts.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {

MatchCounts::MatchCounts(const MatchHistory& history, std::span<const CarriedVersion> carried)
    : scoped_(history.scoped) {
  std::vector<Step> all;
  for (const MatchedPath& path : history.paths) {
    for (const FileChange& change : path.changes()) {
      const auto before = static_cast<std::int64_t>(change.matches_before());
      const auto after = static_cast<std::int64_t>(change.matches_after());
      if (before != after)
        all.push_back({change.commit, after - before, (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0)});
    }
  }
  for (const CarriedVersion& version : carried) {
    const std::int64_t sign = version.arrives ? 1 : -1;
    all.push_back({version.commit, sign * static_cast<std::int64_t>(version.entry->matches), sign});
  }
  radix_sort(all, &Step::commit);
  for (const Step& step : all) {
    if (steps_.empty() || steps_.back().commit != step.commit) steps_.push_back({step.commit});
    steps_.back().matches += step.matches;
    steps_.back().files += step.files;
  }
  Coverage matches;
  Coverage files;
  for (const Step& step : steps_) {
    const Subtree subtree = scoped_.graph().subtree(step.commit);
    if (step.matches != 0) matches.add(subtree, step.matches);
    if (step.files != 0) files.add(subtree, step.files);
  }
  matches_ = Sums(std::move(matches));
  files_ = Sums(std::move(files));
}

MatchCount MatchCounts::in(CommitId commit) const {
  const std::uint32_t preorder = scoped_.graph().preorder(commit);
  return {commit, matches_.at(preorder), files_.at(preorder)};
}

std::vector<CommitId> MatchCounts::changes() const {
  std::vector<CommitId> commits(steps_.size());
  std::ranges::transform(steps_, commits.begin(), &Step::commit);
  return commits;
}

std::vector<MatchCount> MatchCounts::trend(CommitId tip) const {
  const Graph& graph = scoped_.graph();
  const std::uint32_t preorder = graph.preorder(tip);
  std::vector<MatchCount> counts;
  for (const Step& step : steps_) {
    if (step.matches != 0 && graph.subtree(step.commit).contains(preorder) &&
        scoped_.selection().rank_of(step.commit) != unranked)
      counts.push_back(in(step.commit));
  }
  std::ranges::sort(counts, {}, [&](const MatchCount& count) { return graph.level(count.commit); });
  return counts;
}

}  // namespace stoa::git
