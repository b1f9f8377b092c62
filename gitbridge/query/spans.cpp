#include "gitbridge/query/spans.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "gitbridge/query/lifetimes.hpp"

namespace stoa::git {
namespace {

/// The smallest rank and the number of selected commits in any range of places.
class RankTable {
 public:
  explicit RankTable(std::vector<std::uint32_t> ranks) : ranks_(std::move(ranks)) {
    selected_before_.reserve(ranks_.size() + 1);
    smallest_.resize(ranks_.size() / block + 1, Selection::unselected);
    for (std::size_t place = 0; place < ranks_.size(); ++place) {
      selected_before_.push_back(selected_before_.back() + (ranks_[place] != Selection::unselected ? 1 : 0));
      smallest_[place / block] = std::min(smallest_[place / block], ranks_[place]);
    }
  }

  std::uint32_t count(Interval places) const {
    return selected_before_[places.end] - selected_before_[places.begin];
  }

  std::uint32_t smallest(Interval places) const {
    std::uint32_t rank = Selection::unselected;
    for (std::uint32_t place = places.begin; place < places.end;) {
      const bool whole_block = place % block == 0 && places.end - place >= block;
      rank = std::min(rank, whole_block ? smallest_[place / block] : ranks_[place]);
      place += whole_block ? block : 1;
    }
    return rank;
  }

 private:
  static constexpr std::uint32_t block = 128;

  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> selected_before_ = {0};
  std::vector<std::uint32_t> smallest_;
};

/// A span while its hits come in.
struct Group {
  PathId path{};
  std::uint32_t turn_of_path = 0;
  std::uint32_t newest_rank = Selection::unselected;
  std::uint64_t commits = 0;
  std::uint64_t matches = 0;
  BlobHit newest;
  /// Ranges of numbers, as a line tends to stay through a file's consecutive versions.
  std::vector<Interval> holdings;
};

class Grouper {
 public:
  explicit Grouper(const Area& area) : area_(area) {}

  void take(BlobId blob, const BlobHits& hits) {
    if (!ranks_) ranks_.emplace(area_.selection().ranks());
    for (Holding& holding : area_.holdings_of(blob)) {
      std::uint32_t commits = 0;
      std::uint32_t newest_rank = Selection::unselected;
      for (const Interval places : holding.places) {
        commits += ranks_->count(places);
        newest_rank = std::min(newest_rank, ranks_->smallest(places));
      }
      const auto number = static_cast<std::uint32_t>(holdings.size());
      std::unordered_map<std::uint64_t, std::uint32_t>& lines = by_line_[holding.path];
      for (const BlobHit& hit : hits) {
        const auto [found, is_new] =
            lines.try_emplace(hit.finding->line_hash, static_cast<std::uint32_t>(groups.size()));
        Group& group = is_new ? groups.emplace_back(Group{.path = holding.path}) : groups[found->second];
        group.matches += commits;
        if (!group.holdings.empty() && group.holdings.back().end > number) continue;
        if (group.holdings.empty() || group.holdings.back().end < number)
          group.holdings.push_back({number, number});
        ++group.holdings.back().end;
        group.commits += commits;
        if (newest_rank < group.newest_rank)
          std::tie(group.newest_rank, group.newest) = std::tie(newest_rank, hit);
      }
      holdings.push_back(std::move(holding));
    }
  }

  std::vector<Holding> holdings;
  std::vector<Group> groups;

 private:
  const Area& area_;
  std::optional<RankTable> ranks_;
  std::unordered_map<PathId, std::unordered_map<std::uint64_t, std::uint32_t>> by_line_;
};

void put_in_order(std::vector<Group>& groups, const History& history) {
  std::unordered_map<PathId, std::uint32_t> newest_ranks;
  for (const Group& group : groups) {
    std::uint32_t& rank = newest_ranks.try_emplace(group.path, group.newest_rank).first->second;
    rank = std::min(rank, group.newest_rank);
  }
  std::vector<std::tuple<std::uint32_t, std::string_view, PathId>> paths;
  paths.reserve(newest_ranks.size());
  for (const auto& [path, rank] : newest_ranks) paths.emplace_back(rank, history.name_of(path), path);
  std::ranges::sort(paths);
  std::unordered_map<PathId, std::uint32_t> turns;
  for (const auto& path : paths)
    turns.emplace(std::get<PathId>(path), static_cast<std::uint32_t>(turns.size()));
  for (Group& group : groups) group.turn_of_path = turns[group.path];
  std::ranges::sort(groups, {}, [](const Group& group) {
    return std::tie(group.turn_of_path, group.newest_rank, group.newest.offset);
  });
}

/// A commit whose version of the file was not searched may well hold the line.
void drop_unfounded_removals(std::vector<Span>& spans, const Area& area, const BlobSearch& search) {
  const Snapshot& snapshot = area.snapshot();
  const UnsearchedObjects& unsearched = snapshot.state.header().unsearched;
  if (unsearched.missing + unsearched.too_large == 0) return;
  std::unordered_map<std::string_view, std::vector<Interval>> unknown;
  const auto is_unknown = [&](BlobId blob) {
    const BlobKind kind = snapshot.state.blobs()[raw(blob)].kind();
    return !search.covers(blob) && kind != BlobKind::binary && kind != BlobKind::submodule;
  };
  for (const Holding& holding : area.all_holdings(is_unknown)) {
    std::ranges::copy(holding.places, std::back_inserter(unknown[snapshot.history.name_of(holding.path)]));
  }
  for (Span& span : spans) {
    const std::vector<Interval>& places = unknown[span.path];
    std::erase_if(span.removed, [&](CommitId commit) {
      const std::uint32_t place = snapshot.state.subtree(commit).begin;
      return std::ranges::any_of(places,
                                 [&](Interval range) { return range.begin <= place && place < range.end; });
    });
  }
}

}  // namespace

SpanReport find_spans(const Area& area, BlobSearch& search, bool first_parent, std::optional<CommitId> head,
                      std::uint64_t limit) {
  // Commits outside the selection count too, as they say where a line came from.
  Grouper grouper(area);
  search.run({[&](BlobId blob) { return area.may_have_held(blob); },
              [&](BlobId blob, BlobHits&& hits) {
                grouper.take(blob, hits);
                return true;
              }});
  std::vector<Group>& groups = grouper.groups;
  std::erase_if(groups, [](const Group& group) { return group.commits == 0; });
  const History& history = area.snapshot().history;
  put_in_order(groups, history);

  SpanReport report{.truncated = groups.size() > limit};
  if (report.truncated) groups.resize(limit);
  if (groups.empty()) return report;
  Lifetimes lifetimes(area, first_parent);
  if (head) lifetimes.set_head(*head);
  report.spans.reserve(groups.size());
  for (const Group& group : groups) {
    const std::size_t line = report.spans.size() % Lifetimes::batch_size;
    for (const Interval numbers : group.holdings) {
      for (std::uint32_t number = numbers.begin; number < numbers.end; ++number)
        lifetimes.mark(line, grouper.holdings[number]);
    }
    report.spans.push_back({.path = std::string(history.name_of(group.path)),
                            .commits = group.commits,
                            .matches = group.matches,
                            .newest_commit = area.selection().commit(group.newest_rank),
                            .newest = group.newest.occurrence()});
    report.matches += group.matches;
    if (line + 1 == Lifetimes::batch_size || report.spans.size() == groups.size())
      lifetimes.describe(std::span(report.spans).last(line + 1));
  }
  drop_unfounded_removals(report.spans, area, search);
  report.commits = lifetimes.commits_seen();
  return report;
}

}  // namespace stoa::git
