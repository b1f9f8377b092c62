#include "gitbridge/changes/changed_rows.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "gitbridge/changes/carried_versions.hpp"
#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/changes/merge_changes.hpp"
#include "gitbridge/changes/path_lines.hpp"

namespace stoa::git {
namespace {

/// A file of a commit that adds or removes lines. They sort in the order of printing.
struct ChangedFile {
  std::uint32_t rank = 0;
  std::string_view name;
  PathId path{};

  bool operator<(const ChangedFile& other) const {
    return std::tie(rank, name) < std::tie(other.rank, other.name);
  }
};
/// The keys of the texts that changed, by the commit whose version shows them: the commit itself, or a
/// parent.
using ChangedTexts = std::map<CommitId, std::set<std::uint64_t>>;

class ChangeFinder {
 public:
  ChangeFinder(const MatchHistory& history, LineChange change)
      : scoped_(history.scoped),
        graph_(scoped_.graph()),
        sign_(change == LineChange::added ? 1 : -1),
        blind_spots_(scoped_, history.search),
        merges_(scoped_, history.search.reader(), blind_spots_) {
    for (const MatchedPath& path : history.unfiltered_paths()) add_gains(path.path(), path.changes());
    for (const CarriedVersion& carried :
         carried_versions(scoped_, history.unfiltered_paths(), blind_spots_)) {
      FileChange assumed{.commit = carried.commit};
      (carried.arrives ? assumed.after : assumed.before) = carried.entry;
      add_gains(carried.path, {&assumed, 1});
    }
  }

  std::map<ChangedFile, ChangedTexts> run() && {
    for (auto& [key, text] : texts_) judge_text(key, text);
    return std::move(files_);
  }

 private:
  struct Text {
    BlobId sample{};  ///< Some version that has it.
    std::vector<TextGain> gains;
  };

  void add_gains(PathId path, std::span<const FileChange> changes) {
    const LineGains found = gains_in(changes, Tally::whole_lines);
    for (const LineGains::Step& step : found.steps) {
      const FileChange& change = changes[step.change];
      Text& text = texts_[key_of(*found.lines[step.line], Tally::whole_lines)];
      text.sample = (step.gain > 0 ? change.after : change.before)->blob;
      text.gains.push_back({path, change.commit, step.gain});
    }
  }

  /// Sorts by path and commit, and adds up the gains that agree in both, as a found and a carried one may.
  static void add_up(std::vector<TextGain>& gains) {
    std::ranges::sort(gains, {}, [](const TextGain& gain) { return std::pair(gain.path, gain.commit); });
    std::vector<TextGain> sums;
    for (const TextGain& gain : gains) {
      if (sums.empty() || sums.back().path != gain.path || sums.back().commit != gain.commit)
        sums.push_back({gain.path, gain.commit});
      sums.back().lines += gain.lines;
    }
    std::erase_if(sums, [](const TextGain& gain) { return gain.lines == 0; });
    gains = std::move(sums);
  }

  void judge_text(std::uint64_t key, Text& text) {
    add_up(text.gains);
    const bool sees_merges = !scoped_.follows_first_parents();
    std::vector<TextGain> gains =
        sees_merges ? merges_.of_text(text.gains, text.sample) : std::vector<TextGain>();
    for (TextGain gain : text.gains) {
      const Slice<CommitId> parents = graph_.parents(gain.commit);
      if ((sees_merges && parents.size() > 1) || scoped_.selection().rank_of(gain.commit) == unranked)
        continue;
      if (!parents.empty()) gain.holder = parents[0];
      gains.push_back(gain);
    }
    std::map<CommitId, std::int64_t> in_whole_tree;
    for (const TextGain& gain : gains) in_whole_tree[gain.commit] += gain.lines;
    for (const TextGain& gain : gains) {
      if (sign_ * in_whole_tree[gain.commit] <= 0 || sign_ * gain.lines <= 0) continue;
      const ChangedFile file{scoped_.selection().rank_of(gain.commit),
                             scoped_.snapshot().history.name_of(gain.path), gain.path};
      files_[file][sign_ > 0 ? gain.commit : gain.holder].insert(key);
    }
  }

  const ScopedSnapshot& scoped_;
  const Graph& graph_;
  std::int64_t sign_;
  BlindSpots blind_spots_;
  MergeChanges merges_;
  std::unordered_map<std::uint64_t, Text> texts_;
  std::map<ChangedFile, ChangedTexts> files_;
};

/// Makes the rows of changed files.
class ChangedRowMaker {
 public:
  explicit ChangedRowMaker(const MatchHistory& history) : history_(history) {}

  /// Returns the rows of these texts in the holder's version of the file. There are none if that version was
  /// not searched, or is not admitted.
  FileMatches rows_of(const ChangedFile& file, CommitId holder, const std::set<std::uint64_t>& texts) {
    const BlobCensus::Entry* version = version_in(holder, file.path);
    if (version == nullptr) return {};
    FileMatches rows{std::string(file.name), file.path, version->blob,
                     history_.scoped.snapshot().history.name_of(version->blob)};
    for (const Occurrence& hit : history_.census.hits_of(*version)) {
      if (!texts.contains(key_of(*hit.details, Tally::whole_lines))) continue;
      if (rows.occurrences.empty() || rows.occurrences.back().line != hit.line) ++rows.matching_lines;
      rows.occurrences.push_back(hit);
    }
    return rows;
  }

 private:
  const BlobCensus::Entry* version_in(CommitId commit, PathId path) {
    const MatchedPath* matched = find_path(history_.paths, path);
    if (matched == nullptr) return nullptr;
    const Graph& graph = history_.scoped.graph();
    const auto versions = versions_.try_emplace(path, *matched, graph).first;
    return versions->second.find(graph.preorder(commit));
  }

  const MatchHistory& history_;
  std::unordered_map<PathId, VersionsAtPath> versions_;
};

std::vector<CommitId> commit_and_parents(const Graph& graph, CommitId commit) {
  const Slice<CommitId> parents = graph.parents(commit);
  std::vector<CommitId> commits(parents.size() + 1, commit);
  for (std::size_t parent = 0; parent < parents.size(); ++parent) commits[parent + 1] = parents[parent];
  return commits;
}

}  // namespace

void stream_changed_rows(const ScopedSnapshot& everywhere, BlobSearch& search, const ScopedSnapshot& shown,
                         LineChange change, RowSink& sink) {
  const bool shows_text = sink.need() == RowSink::Need::parts || sink.need() == RowSink::Need::whole_files;
  // Matches that start on one line have the same text, unless they can end on different ones.
  const bool needs_all = shows_text || !search.matcher().reach().one_line();
  const MatchHistory history(everywhere, search, BlobCensus::Detail::lines,
                             needs_all ? Quota() : Quota{.per_line = 1});
  ChangedRowMaker maker(history);
  for (auto& [file, by_holder] : ChangeFinder(history, change).run()) {
    if (!shown.has_path(file.path)) continue;
    const CommitId commit = everywhere.selection().commit(file.rank);
    // What a merge removes from one file can come from the versions of several parents.
    std::vector<FileMatches> versions;
    for (const CommitId holder : commit_and_parents(everywhere.graph(), commit)) {
      const auto texts = by_holder.extract(holder);
      FileMatches rows = texts ? maker.rows_of(file, holder, texts.mapped()) : FileMatches();
      if (rows.occurrences.empty()) continue;
      if (change == LineChange::removed) rows.parent = holder;
      if (shows_text || versions.empty()) {
        versions.push_back(std::move(rows));
      } else {
        versions.front().matching_lines += rows.matching_lines;
      }
    }
    for (FileMatches& rows : versions) {
      if (!sink.take(commit, rows)) return;
    }
  }
}

}  // namespace stoa::git
