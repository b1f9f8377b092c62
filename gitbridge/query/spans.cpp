#include "gitbridge/query/spans.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "gitbridge/query/blind_spots.hpp"
#include "gitbridge/query/lifetimes.hpp"
#include "gitbridge/query/rank_table.hpp"

namespace stoa::git {
namespace {

/// A span while its hits come in.
struct Group {
  PathId path{};
  std::uint32_t turn_of_path = 0;
  std::uint32_t newest_rank = Selection::unselected;
  std::uint64_t commits = 0;
  std::uint64_t matches = 0;
  BlobId newest_blob{};
  BlobHit newest;
  /// Ranges of numbers, as a line tends to stay through a file's consecutive versions.
  std::vector<Interval> files;
};

class Grouper {
 public:
  explicit Grouper(const ScopedSnapshot& scoped) : scoped_(scoped) {}

  void take(const BlobReading& reading, const BlobHits& hits) {
    if (!ranks_) ranks_.emplace(scoped_.selection().ranks());
    for (CommittedFile& file : scoped_.files_with(reading)) {
      std::uint32_t commits = 0;
      std::uint32_t newest_rank = Selection::unselected;
      for (const Interval preorders : file.preorders) {
        commits += ranks_->count(preorders);
        newest_rank = std::min(newest_rank, ranks_->newest(preorders));
      }
      const auto number = static_cast<std::uint32_t>(files.size());
      std::unordered_map<std::uint64_t, std::uint32_t>& lines = by_line_[file.path];
      for (const BlobHit& hit : hits) {
        const auto [found, is_new] =
            lines.try_emplace(hit.details->line_hash, static_cast<std::uint32_t>(groups.size()));
        Group& group = is_new ? groups.emplace_back(Group{.path = file.path}) : groups[found->second];
        group.matches += std::uint64_t{commits} * hit.details->count;
        if (!group.files.empty() && group.files.back().end > number) continue;
        if (group.files.empty() || group.files.back().end < number) group.files.push_back({number, number});
        ++group.files.back().end;
        group.commits += commits;
        if (newest_rank >= group.newest_rank) continue;
        group.newest_rank = newest_rank;
        group.newest_blob = reading.blob;
        group.newest = hit;
      }
      files.push_back(std::move(file));
    }
  }

  std::vector<CommittedFile> files;
  std::vector<Group> groups;

 private:
  const ScopedSnapshot& scoped_;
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
void drop_unfounded_removals(std::vector<Span>& spans, const ScopedSnapshot& scoped,
                             const BlobSearch& search) {
  if (std::ranges::all_of(spans, [](const Span& span) { return span.removed.empty(); })) return;
  BlindSpots blind_spots(scoped, search);
  for (Span& span : spans)
    std::erase_if(span.removed, [&](CommitId commit) { return blind_spots.hides(commit, span.path_id); });
}

}  // namespace

SpanReport find_spans(const ScopedSnapshot& scoped, BlobSearch& search, std::uint64_t limit) {
  // Commits outside the selection count too, as they say where a line came from.
  Grouper grouper(scoped);
  search.run({[&](BlobId blob) { return scoped.may_have_held(blob); },
              [&](const BlobReading& reading, BlobHits&& hits) {
                grouper.take(reading, hits);
                return true;
              },
              {.per_line = 1, .counts_rest = true}});
  std::vector<Group>& groups = grouper.groups;
  std::erase_if(groups, [](const Group& group) { return group.commits == 0; });
  const History& history = scoped.snapshot().history;
  put_in_order(groups, history);

  SpanReport report{.truncated = groups.size() > limit};
  if (report.truncated) groups.resize(limit);
  if (groups.empty()) return report;
  Lifetimes lifetimes(scoped);
  if (const std::optional<CommitId> head = scoped.head()) lifetimes.set_head(*head);
  report.spans.reserve(groups.size());
  for (const Group& group : groups) {
    const std::size_t line = report.spans.size() % Lifetimes::batch_size;
    for (const Interval numbers : group.files) {
      for (std::uint32_t number = numbers.begin; number < numbers.end; ++number)
        lifetimes.mark(line, grouper.files[number]);
    }
    report.spans.push_back({.path = std::string(history.name_of(group.path)),
                            .path_id = group.path,
                            .commits = group.commits,
                            .matches = group.matches,
                            .newest_commit = scoped.selection().commit(group.newest_rank),
                            .newest_blob = group.newest_blob,
                            .newest = group.newest.occurrence()});
    report.matches += group.matches;
    if (line + 1 == Lifetimes::batch_size || report.spans.size() == groups.size())
      lifetimes.describe(std::span(report.spans).last(line + 1));
  }
  drop_unfounded_removals(report.spans, scoped, search);
  report.commits = lifetimes.commits_seen();
  return report;
}

}  // namespace stoa::git
