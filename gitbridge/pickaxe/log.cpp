#include "gitbridge/pickaxe/log.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/sorting.hpp"
#include "base/workers.hpp"
#include "gitbridge/changes/file_changes.hpp"
#include "gitbridge/pickaxe/merge_sums.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

std::int64_t count_without_overlaps(const Findings* findings) {
  if (findings == nullptr) return 0;
  std::int64_t count = 0;
  Offset reached = 0;
  for (const Finding& finding : *findings) {
    if (finding.offset < reached) continue;
    ++count;
    reached = finding.offset + finding.details->length;
  }
  return count;
}

/// What one commit does to the occurrences at one path, against its first parent.
struct Gain {
  FileChange change;
  PathId path{};
  std::int64_t before = 0;
  std::int64_t after = 0;
  bool is_blind = false;  ///< One of its two versions was not searched.
};

class Pickaxe {
 public:
  Pickaxe(const ScopedSnapshot& scoped, const BlobSearch& search, LogReach reach)
      : scoped_(scoped), reach_(reach), blind_spots_(scoped, search) {
    if (reach.merges) sums_.emplace(scoped.graph());
    for (const MissingTree& tree : scoped.snapshot().state.missing_trees()) lack_trees_.insert(tree.commit);
  }

  /// Any thread may call it.
  std::vector<Gain> gains_at(const MatchedPath& path) const {
    std::vector<Gain> gains;
    for (const FileChange& change : reach_.copies ? path.all_changes() : path.changes()) {
      const Gain gain{change, path.path(), count_without_overlaps(change.findings_before()),
                      count_without_overlaps(change.findings_after())};
      if (gain.before != gain.after || reach_.copies) gains.push_back(gain);
    }
    return gains;
  }

  void add(PathId path, const std::vector<Gain>& gains) {
    for (const Gain& gain : gains) {
      gains_.push_back(gain);
      if (sums_) add_to_sums(gain);
    }
    for (const Event& event : blind_spots_.events_at(path)) {
      gains_.push_back({.change = {event.commit}, .path = path, .is_blind = true});
      if (sums_) sums_->add(event.commit, path, ~std::uint64_t{raw(event.blob)}, event.arrives);
    }
  }

  PickaxeCandidates candidates() && {
    std::ranges::sort(gains_, {}, [](const Gain& gain) { return gain.change.commit; });
    for (auto first = gains_.begin(); first != gains_.end();) {
      const CommitId commit = first->change.commit;
      const auto end =
          std::find_if(first, gains_.end(), [&](const Gain& gain) { return gain.change.commit != commit; });
      if (scoped_.graph().parents(commit).size() <= 1) judge(commit, {first, end});
      first = end;
    }
    if (sums_) {
      for (const CommitId merge : std::move(*sums_).differing_merges()) judge(merge, {});
    }
    return std::move(found_);
  }

 private:
  void add_to_sums(const Gain& gain) {
    const auto add_side = [&](const BlobCensus::Entry* version, std::int64_t count, bool arrives) {
      if (version != nullptr)
        sums_->add(gain.change.commit, gain.path,
                   reach_.copies ? raw(version->blob) : static_cast<std::uint64_t>(count), arrives);
    };
    add_side(gain.change.before, gain.before, false);
    add_side(gain.change.after, gain.after, true);
  }

  void judge(CommitId commit, std::span<const Gain> gains) {
    if (scoped_.selection().rank_of(commit) == unranked) return;
    const std::vector<Event> blind = blind_spots_.events_in(commit);
    const auto is_missing = [&](const Event& event) {
      return scoped_.snapshot().state.blob(event.blob).kind() == BlobKind::missing;
    };
    if (lack_trees_.contains(commit) || std::ranges::any_of(blind, is_missing)) {
      ++found_.unreadable;
      return;
    }
    found_.commits.push_back(commit);
    const std::size_t parents = scoped_.graph().parents(commit).size();
    if (parents == 1 && is_sure(gains, blind)) return;
    const auto is_whole_file = [](const Gain& gain) { return gain.change.kind == Event::Kind::whole_file; };
    Doubt doubt{commit};
    if (parents == 0 && !std::ranges::all_of(gains, &Gain::is_blind)) doubt.kind = Doubt::Kind::root;
    if (parents == 1 && std::ranges::all_of(gains, is_whole_file)) {
      if (only_moves_files(gains)) {
        doubt.kind = Doubt::Kind::exact_renames;
      } else if (blind.empty()) {
        if (!can_pair(gains)) return;
        doubt.kind = Doubt::Kind::renames;
        for (const Gain& gain : gains)
          doubt.gains.emplace(scoped_.snapshot().history.name_of(gain.path), gain.after - gain.before);
      }
    }
    found_.doubts.push_back(std::move(doubt));
  }

  /// Whether each file that comes has one that goes with as many occurrences.
  static bool can_pair(std::span<const Gain> gains) {
    std::map<std::int64_t, int> files;
    for (const Gain& gain : gains) files[gain.after + gain.before] += gain.after > 0 ? 1 : -1;
    return std::ranges::all_of(files, [](const auto& count) { return count.second == 0; });
  }

  static bool is_sure(std::span<const Gain> gains, const std::vector<Event>& blind) {
    std::int64_t net = 0;
    for (const Gain& gain : gains) {
      // A file that stays at its path is no part of a rename.
      if (gain.change.kind == Event::Kind::edit && gain.before != gain.after &&
          std::ranges::find(blind, gain.path, &Event::path) == blind.end())
        return true;
      net += gain.after - gain.before;
    }
    // What a commit gains may have come from an unsearched file that it took away, and the other way round.
    return net != 0 && std::ranges::find(blind, net < 0, &Event::arrives) == blind.end();
  }

  static bool only_moves_files(std::span<const Gain> gains) {
    std::map<BlobId, int> copies;
    for (const Gain& gain : gains) {
      if (gain.change.after != nullptr) ++copies[gain.change.after->blob];
      if (gain.change.before != nullptr) --copies[gain.change.before->blob];
    }
    return std::ranges::all_of(copies, [](const auto& blob) { return blob.second == 0; });
  }

  const ScopedSnapshot& scoped_;
  LogReach reach_;
  BlindSpots blind_spots_;
  std::set<CommitId> lack_trees_;
  std::optional<MergeSums> sums_;
  std::vector<Gain> gains_;
  PickaxeCandidates found_;
};

std::vector<CommitId> listing(const ScopedSnapshot& scoped, const ResolvedScope& scope, LogOrder order) {
  const std::optional<std::vector<CommitId>>& tips = scoped.selection().tips();
  if (order == LogOrder::walk && tips) return scoped.graph().load().walk_order(*tips, scope.first_parent);
  Arguments option;
  if (order != LogOrder::walk) option = {order == LogOrder::topo ? "--topo-order" : "--author-date-order"};
  return scoped.snapshot().history.find_commits(scope.list_with_git(option));
}

std::vector<CommitId> sorted_by(const Order& order, const Graph& graph, std::vector<CommitId> commits) {
  std::vector<std::pair<std::uint32_t, CommitId>> ranked;
  ranked.reserve(commits.size());
  for (const CommitId commit : commits) ranked.emplace_back(order.rank_at(graph.preorder(commit)), commit);
  std::ranges::sort(ranked);
  std::ranges::transform(ranked, commits.begin(), [](const auto& one) { return one.second; });
  return commits;
}

}  // namespace

PickaxeCandidates pickaxe_candidates(const ScopedSnapshot& scoped, const std::string& snippet,
                                     LogReach reach) {
  const Query query{.pattern = {.snippets = {snippet}, .exact = true}, .binary = reach.binary};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  BlobSearch search(scoped, query, *matcher);
  const BlobCensus census(search, {}, false);
  const std::vector<MatchedPath> paths = matched_paths(scoped, census);
  if (paths.empty()) return {};
  Pickaxe pickaxe(scoped, search, reach);
  std::vector<std::vector<Gain>> gains(paths.size());
  share_out(paths.size(), census.useful_threads(),
            [&](unsigned, std::size_t next) { gains[next] = pickaxe.gains_at(paths[next]); });
  for (std::size_t next = 0; next < paths.size(); ++next) pickaxe.add(paths[next].path(), gains[next]);
  return std::move(pickaxe).candidates();
}

std::vector<CommitId> in_log_order(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                   std::vector<CommitId> commits, LogOrder order) {
  if (order == LogOrder::date || commits.size() < 2)
    return sorted_by(scoped.selection(), scoped.graph(), std::move(commits));
  if (order == LogOrder::walk && scoped.selection().is_everything())
    return sorted_by(scoped.snapshot().state.walk_order(), scoped.graph(), std::move(commits));
  std::vector<bool> wanted(scoped.graph().size());
  for (const CommitId commit : commits) wanted[raw(commit)] = true;
  std::vector<CommitId> ordered = listing(scoped, scope, order);
  std::erase_if(ordered, [&](CommitId commit) { return !wanted[raw(commit)]; });
  return ordered;
}

}  // namespace stoa::git
