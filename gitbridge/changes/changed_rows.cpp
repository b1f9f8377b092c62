#include "gitbridge/changes/changed_rows.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

/// What one commit does to the lines of one text in one file, against its first parent.
struct TextGain {
  std::uint64_t text = 0;
  const FileChange* change = nullptr;
  PathId path{};
  std::int64_t lines = 0;
};

struct ChangedFile {
  PathId path{};
  const BlobCensus::Entry* version = nullptr;
  std::set<std::uint64_t> texts;
};

class ChangeFinder {
 public:
  ChangeFinder(const MatchHistory& history, LineChange change)
      : history_(history),
        graph_(history.scoped.graph()),
        sign_(change == LineChange::added ? 1 : -1),
        blind_spots_(history.scoped, history.search) {}

  /// By rank and path.
  std::map<std::pair<std::uint32_t, std::string_view>, ChangedFile> run() && {
    std::vector<TextGain> gains;
    for (const MatchedPath& path : history_.unfiltered_paths()) {
      const LineGains found = gains_at(path, Tally::whole_lines);
      for (const LineGains::Step& step : found.steps)
        gains.push_back({key_of(*found.lines[step.line], Tally::whole_lines), &path.changes()[step.change],
                         path.path(), step.gain});
    }
    std::ranges::sort(gains, {},
                      [](const TextGain& gain) { return std::pair(gain.text, gain.change->commit); });
    for (auto first = gains.begin(); first != gains.end();) {
      const auto end =
          std::find_if(first, gains.end(), [&](const TextGain& gain) { return gain.text != first->text; });
      judge_text({first, end});
      first = end;
    }
    return std::move(files_);
  }

 private:
  void judge_text(std::span<const TextGain> gains) {
    totals_.reset();
    for (auto first = gains.begin(); first != gains.end();) {
      const CommitId commit = first->change->commit;
      const auto end = std::find_if(first, gains.end(),
                                    [&](const TextGain& gain) { return gain.change->commit != commit; });
      judge_commit(commit, {first, end}, gains);
      first = end;
    }
  }

  void judge_commit(CommitId commit, std::vector<TextGain> own, std::span<const TextGain> all) {
    const std::uint32_t rank = history_.scoped.selection().rank_of(commit);
    if (rank == unranked) return;
    // A version that was not searched may well have kept its lines.
    std::erase_if(own, [&](const TextGain& gain) {
      return gain.lines < 0 && blind_spots_.hides(commit, gain.path, gain.change->before->blob);
    });
    std::int64_t net = 0;
    for (const TextGain& gain : own) net += gain.lines;
    if (sign_ * net <= 0 || !beats_other_parents(commit, all)) return;
    for (const TextGain& gain : own) {
      if (sign_ * gain.lines < 0) continue;
      ChangedFile& file = files_[{rank, history_.scoped.snapshot().history.name_of(gain.path)}];
      file.path = gain.path;
      file.version = sign_ > 0 ? gain.change->after : gain.change->before;
      file.texts.insert(gain.text);
    }
  }

  bool beats_other_parents(CommitId commit, std::span<const TextGain> all) {
    const Slice<CommitId> parents = graph_.parents(commit);
    if (parents.size() < 2 || history_.scoped.follows_first_parents()) return true;
    if (!totals_) {
      Coverage coverage;
      for (const TextGain& gain : all) coverage.add(graph_.subtree(gain.change->commit), gain.lines);
      totals_.emplace(std::move(coverage));
    }
    const auto total_in = [&](CommitId one) {
      return static_cast<std::int64_t>(totals_->at(graph_.preorder(one)));
    };
    for (const CommitId parent : parents) {
      if (sign_ * (total_in(commit) - total_in(parent)) <= 0) return false;
    }
    return true;
  }

  const MatchHistory& history_;
  const Graph& graph_;
  std::int64_t sign_;
  BlindSpots blind_spots_;
  std::optional<Sums> totals_;  // Of the text at hand, once a merge asks.
  std::map<std::pair<std::uint32_t, std::string_view>, ChangedFile> files_;
};

}  // namespace

void stream_changed_rows(const ScopedSnapshot& everywhere, BlobSearch& search, const ScopedSnapshot& shown,
                         LineChange change, RowSink& sink) {
  const bool needs_all = sink.need() == RowSink::Need::parts || sink.need() == RowSink::Need::whole_files;
  const MatchHistory history(everywhere, search, needs_all ? Quota() : Quota{.per_line = 1});
  const History& names = everywhere.snapshot().history;
  for (const auto& [key, file] : ChangeFinder(history, change).run()) {
    if (!shown.has_path(file.path) || !search.admits(file.version->blob)) continue;
    FileMatches rows{std::string(key.second), file.path, file.version->blob,
                     names.name_of(file.version->blob)};
    for (const BlobHit& hit : history.census.hits_of(*file.version)) {
      if (!file.texts.contains(key_of(*hit.details, Tally::whole_lines))) continue;
      if (rows.occurrences.empty() || rows.occurrences.back().line != hit.line + 1) ++rows.matching_lines;
      rows.occurrences.push_back(hit.occurrence());
    }
    if (!sink.take(everywhere.selection().commit(key.first), rows)) return;
  }
}

}  // namespace stoa::git
