#include "gitbridge/query/log.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/sorting.hpp"
#include "gitbridge/query/blind_spots.hpp"

namespace stoa::git {
namespace {

std::int64_t count_without_overlaps(const BlobHits& hits) {
  std::int64_t count = 0;
  Offset reached = 0;
  for (const BlobHit& hit : hits) {
    if (hit.offset < reached) continue;
    ++count;
    reached = hit.offset + hit.length;
  }
  return count;
}

/// Adds up what each commit does to the occurrences, against its first parent.
class Tally {
 public:
  Tally(const Snapshot& snapshot, LogReach reach)
      : snapshot_(snapshot), reach_(reach), sums_(reach.merges ? snapshot.state.commits() + 1 : 0) {}

  void add(const Event& event, std::int64_t occurrences) {
    gains_[{event.commit, event.path}] += event.arrives ? occurrences : -occurrences;
    paths_.insert(event.path);
    add_to_sums(event, reach_.copies ? raw(event.blob) : static_cast<std::uint64_t>(occurrences));
  }

  /// Call it after all others.
  void add_unsearched(const Event& event) {
    (event.arrives ? blind_arrivals_ : blind_departures_).insert(event.commit);
    if (!paths_.contains(event.path)) return;
    suspects_.push_back(event.commit);
    add_to_sums(event, ~std::uint64_t{raw(event.blob)});
  }

  PickaxeCandidates candidates(const CommitGraph& graph) && {
    std::map<CommitId, std::int64_t> net_gains;
    for (const auto& [change, gain] : gains_) {
      if (gain != 0 || reach_.copies) suspects_.push_back(change.first);
      net_gains[change.first] += gain;
    }
    std::erase_if(suspects_, [&](CommitId commit) { return graph.parents(commit).size() > 1; });
    if (reach_.merges) add_differing_merges(graph);
    sort_distinct(suspects_);
    std::vector<CommitId> doubtful = suspects_;
    std::erase_if(doubtful, [&](CommitId commit) {
      // What a commit gains may have come from an unsearched file that it took away, and the other way round.
      const std::int64_t gain = net_gains[commit];
      const bool may_cancel = (gain > 0 ? blind_departures_ : blind_arrivals_).contains(commit);
      return gain != 0 && graph.parents(commit).size() == 1 && !may_cancel;
    });
    return {std::move(suspects_), std::move(doubtful)};
  }

 private:
  void add_to_sums(const Event& event, std::uint64_t content) {
    if (!reach_.merges) return;
    const std::uint64_t hash = hash_of(snapshot_.history.name_of(event.path), content);
    const Interval subtree = snapshot_.state.subtree(event.commit);
    sums_[subtree.begin] += event.arrives ? hash : 0 - hash;
    sums_[subtree.end] -= event.arrives ? hash : 0 - hash;
  }

  /// The merges whose occurrences differ from some parent's, told by a sum of hashes of paths and counts.
  void add_differing_merges(const CommitGraph& graph) {
    for (std::size_t preorder = 1; preorder < sums_.size(); ++preorder)
      sums_[preorder] += sums_[preorder - 1];
    const auto sum_at = [&](CommitId commit) { return sums_[snapshot_.state.subtree(commit).begin]; };
    for (std::uint32_t number = 0; number < graph.size(); ++number) {
      const CommitId commit{number};
      const auto differs = [&](CommitId parent) { return sum_at(parent) != sum_at(commit); };
      if (graph.parents(commit).size() > 1 && std::ranges::any_of(graph.parents(commit), differs))
        suspects_.push_back(commit);
    }
  }

  const Snapshot& snapshot_;
  LogReach reach_;
  std::map<std::pair<CommitId, PathId>, std::int64_t> gains_;
  std::set<PathId> paths_;
  std::set<CommitId> blind_arrivals_;
  std::set<CommitId> blind_departures_;
  std::vector<CommitId> suspects_;
  std::vector<std::uint64_t> sums_;
};

/// The commits that git cannot compare, as it lacks a tree or a blob.
std::set<CommitId> unreadable_commits(const State& state, const BlindSpots& blind_spots) {
  std::set<CommitId> commits;
  for (const MissingTree& tree : state.missing_trees()) commits.insert(tree.first);
  for (const Event& event : blind_spots.events()) {
    if (state.blobs()[raw(event.blob)].kind() == BlobKind::missing) commits.insert(event.commit);
  }
  return commits;
}

std::vector<CommitId> listing(const ScopedSnapshot& scoped, const ResolvedScope& scope, LogOrder order) {
  const std::optional<std::vector<CommitId>>& tips = scoped.selection().tips();
  if (order == LogOrder::walk && tips)
    return scoped.snapshot().state.graph().walk_order(*tips, scope.first_parent);
  Arguments option;
  if (order != LogOrder::walk) option = {order == LogOrder::topo ? "--topo-order" : "--author-date-order"};
  return scoped.snapshot().history.find_commits(scope.list_with_git(option));
}

}  // namespace

PickaxeCandidates pickaxe_candidates(const ScopedSnapshot& scoped, const std::string& snippet,
                                     LogReach reach) {
  const Query query{.pattern = {.snippets = {snippet}, .exact = true}, .binary = reach.binary};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  const Snapshot& snapshot = scoped.snapshot();
  Tally tally(snapshot, reach);
  bool found = false;
  const auto take = [&](const BlobReading& reading, BlobHits&& hits) {
    const std::int64_t count = count_without_overlaps(hits);
    for (const Event& event : snapshot.history.events_of(reading.blob)) {
      if (scoped.has_path(event.path)) tally.add(event, count);
    }
    found = true;
    return true;
  };
  BlobSearch search(scoped, query, *matcher);
  search.run({[&](BlobId blob) { return scoped.may_have_held(blob); }, take});
  if (!found) return {};

  const BlindSpots blind_spots(scoped, search);
  for (const Event& event : blind_spots.events()) tally.add_unsearched(event);
  PickaxeCandidates candidates = std::move(tally).candidates(snapshot.state.graph());
  const std::set<CommitId> unreadable = unreadable_commits(snapshot.state, blind_spots);
  std::erase_if(candidates.commits,
                [&](CommitId commit) { return scoped.selection().rank_of(commit) == Selection::unselected; });
  candidates.unreadable =
      std::erase_if(candidates.commits, [&](CommitId commit) { return unreadable.contains(commit); });
  std::erase_if(candidates.doubtful,
                [&](CommitId commit) { return !std::ranges::binary_search(candidates.commits, commit); });
  return candidates;
}

std::vector<CommitId> in_log_order(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                   std::vector<CommitId> commits, LogOrder order) {
  std::ranges::sort(commits, {}, [&](CommitId commit) { return scoped.selection().rank_of(commit); });
  if (order == LogOrder::date || commits.size() < 2) return commits;
  std::vector<bool> wanted(scoped.snapshot().state.commits());
  for (const CommitId commit : commits) wanted[raw(commit)] = true;
  std::vector<CommitId> ordered = listing(scoped, scope, order);
  std::erase_if(ordered, [&](CommitId commit) { return !wanted[raw(commit)]; });
  return ordered;
}

}  // namespace stoa::git
