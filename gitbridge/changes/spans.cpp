#include "gitbridge/changes/spans.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "base/workers.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

struct PathSpans {
  std::vector<Span> spans;
  std::vector<Interval> held;  ///< By any of them.
  bool truncated = false;
};

class SpanFinder {
 public:
  SpanFinder(const MatchHistory& history, const SpanOptions& options)
      : scoped_(history.scoped),
        options_(options),
        history_(history),
        threads_(history.census.useful_threads()) {}

  SpanReport run(const std::vector<MatchedPath>& all) {
    const std::vector<const MatchedPath*> paths = in_order(all);
    if (paths.empty()) return {};
    lifetimes_.emplace(scoped_);
    if (const std::optional<CommitId> head = scoped_.head()) head_preorder_ = scoped_.graph().preorder(*head);

    std::vector<PathSpans> found(paths.size());
    std::size_t done = 0;
    // Under a limit each path must know how much room those before it left, so they take turns.
    if (options_.limit == UINT64_MAX) {
      history_.read_lines(paths);
      share_out(paths.size(), threads_, [&](unsigned, std::size_t next) {
        found[next] = spans_at(history_.with_lines(*paths[next]), UINT64_MAX);
      });
      done = paths.size();
    }
    for (std::uint64_t room = options_.limit; done < paths.size() && room > 0; ++done) {
      // Each round reads as many paths as all before it, so at most half of that work is in vain.
      if (!history_.has_lines(*paths[done]))
        history_.read_lines(
            std::span(paths).subspan(done, std::min<std::uint64_t>({done + 1, room, paths.size() - done})));
      found[done] = spans_at(history_.with_lines(*paths[done]), room);
      room -= found[done].spans.size();
    }
    SpanReport report = joined(std::move(found));
    report.truncated |= done < paths.size();
    return report;
  }

 private:
  /// Returns the paths that a selected commit has, by their newest commit and then by name.
  std::vector<const MatchedPath*> in_order(const std::vector<MatchedPath>& paths) const {
    struct Key {
      std::uint32_t rank = 0;
      std::string_view name;
      const MatchedPath* path = nullptr;
    };
    std::vector<Key> keys(paths.size());
    share_out_items(paths.size(), threads_, [&](unsigned, std::size_t next) {
      const MatchedPath& path = paths[next];
      keys[next] = {scoped_.selection().newest(holders_at(path, scoped_.graph())),
                    scoped_.snapshot().history.name_of(path.path()), &path};
    });
    std::ranges::sort(keys, {}, [](const Key& key) { return std::tie(key.rank, key.name); });
    std::vector<const MatchedPath*> sorted;
    for (const auto& [rank, name, path] : keys) {
      if (rank != unranked) sorted.push_back(path);
    }
    return sorted;
  }

  /// Returns the path's first `limit` spans, by their newest commit and then by their offset in it.
  PathSpans spans_at(const MatchedPath& path, std::uint64_t limit) const {
    std::vector<PathLine> lines = lines_at(path, scoped_, Tally::matches);
    std::erase_if(lines, [](const PathLine& line) { return line.commits == 0; });
    std::ranges::sort(lines, {}, &PathLine::newest_rank);
    const VersionsAtPath versions(path, scoped_.graph());
    PathSpans found{.truncated = std::min<std::uint64_t>(lines.size(), options_.per_path) > limit};
    limit = std::min(limit, options_.per_path);
    std::vector<PathLine*> listed;
    for (auto line = lines.begin(); line != lines.end() && found.spans.size() < limit;) {
      // The lines whose newest commit is the same take their places from one reading of its version.
      const std::uint32_t rank = line->newest_rank;
      std::unordered_map<std::uint64_t, PathLine*> due;
      for (; line != lines.end() && line->newest_rank == rank; ++line) due[line->key] = &*line;
      const CommitId commit = scoped_.selection().commit(rank);
      const BlobCensus::Entry& version = versions.in(scoped_.graph().preorder(commit));
      for (const Occurrence& hit : path.census().hits_of(version)) {
        const auto first = due.extract(key_of(*hit.details, Tally::matches));
        if (!first || found.spans.size() == limit) continue;
        found.spans.push_back(span_of(*first.mapped(), path.path(), commit, version.blob, hit));
        listed.push_back(first.mapped());
      }
      if (!due.empty()) throw_damaged("a file's changes do not add up");
    }
    for (const PathLine* line : listed)
      std::ranges::copy(line->presence.held, std::back_inserter(found.held));
    const std::vector<Presence> presences = take_presences(path.path(), listed);
    std::vector<Lifetime> lifetimes = lifetimes_->of(presences);
    for (std::size_t number = 0; number < presences.size(); ++number) {
      found.spans[number].added = std::move(lifetimes[number].added);
      found.spans[number].removed = std::move(lifetimes[number].removed);
      found.spans[number].in_head = contains(presences[number].held, head_preorder_);
    }
    found.held = union_of(std::move(found.held));
    return found;
  }

  /// Returns where each of the lines stands, also in the versions that Query::all_match leaves out.
  std::vector<Presence> take_presences(PathId path, const std::vector<PathLine*>& lines) const {
    std::unordered_map<std::uint64_t, Presence> unfiltered;
    if (!history_.search.admits_all()) {
      for (PathLine& line : lines_at(*find_path(history_.unfiltered_paths(), path), scoped_, Tally::matches))
        unfiltered[line.key] = std::move(line.presence);
    }
    std::vector<Presence> presences;
    presences.reserve(lines.size());
    for (PathLine* line : lines)
      presences.push_back(std::move(unfiltered.empty() ? line->presence : unfiltered.at(line->key)));
    return presences;
  }

  Span span_of(const PathLine& line, PathId path, CommitId commit, BlobId blob, const Occurrence& hit) const {
    return {.path = std::string(scoped_.snapshot().history.name_of(path)),
            .path_id = path,
            .commits = line.commits,
            .matches = line.matches,
            .newest_commit = commit,
            .newest_blob = blob,
            .newest = hit,
            .timeline = options_.timelines ? scoped_.selection().timeline(line.presence.held) : 0};
  }

  SpanReport joined(std::vector<PathSpans> paths) const {
    SpanReport report;
    std::vector<Interval> held;
    for (PathSpans& path : paths) {
      for (const Span& span : path.spans) report.matches += span.matches;
      std::ranges::move(std::exchange(path.spans, {}), std::back_inserter(report.spans));
      held.insert(held.end(), path.held.begin(), path.held.end());
      report.truncated |= path.truncated;
    }
    for (const Interval preorders : union_of(std::move(held)))
      report.commits += scoped_.selection().count(preorders);
    return report;
  }

  const ScopedSnapshot& scoped_;
  SpanOptions options_;
  const MatchHistory& history_;
  unsigned threads_;
  std::optional<Lifetimes> lifetimes_;
  std::uint32_t head_preorder_ = UINT32_MAX;
};

}  // namespace

SpanReport find_spans(const MatchHistory& history, const SpanOptions& options) {
  SpanReport report = SpanFinder(history, options).run(history.paths);
  // A commit whose version of the file was not searched may well hold the line.
  BlindSpots blind_spots(history.scoped, history.search);
  for (Span& span : report.spans)
    std::erase_if(span.removed,
                  [&](CommitId commit) { return blind_spots.hides(commit, span.path_id, span.newest_blob); });
  return report;
}

}  // namespace stoa::git
