// The chapters of the lines that hold a snippet.
//
// Where a file never has a text twice, its span gives the chapters, and the census has it already. Equal
// lines of one file are told apart by following each, as are those that lead out of the paths of the scope.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "base/lru_cache.hpp"
#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/story/follower.hpp"
#include "gitbridge/story/storyteller.hpp"

namespace stoa::git {

/// For one thread. The history must outlive it.
class MatchingLines : public ChapterSource {
 public:
  static constexpr Tally tally = Tally::lines_by_end;

  explicit MatchingLines(const MatchHistory& history);

  LineSteps& steps() { return steps_; }
  Storyteller::Setting setting() { return {history_.scoped, lifetimes_, reader_, steps_, *this}; }

  /// Returns the texts of a path that has a match, by their keys.
  const std::unordered_map<std::uint64_t, PathLine>& lines_at(PathId path) { return file_at(path)->lines; }
  /// Returns the first match of each text in each line of a commit's file, which are none if it does not
  /// match. `place` gets its blob.
  std::shared_ptr<const Occurrences> hits_in(LinePlace& place);

  Chapter* chapter_at(SteppedLine& place) override;
  Chapter* chapter_at(const LinePlace& place);
  /// These are the other chapters of its span, as after a cherry-pick or a revert.
  std::span<Chapter> twins_of(const Chapter& chapter) override;
  Occurrence show(const LinePlace& place) override;

 private:
  static constexpr std::size_t most_kept_hits = 1'000'000;

  struct File {
    const BlobCensus& census;
    VersionsAtPath versions;
    std::unordered_map<std::uint64_t, PathLine> lines;
  };

  /// Returns null outside the scope, or if the path has no match.
  File* file_at(PathId path);
  std::optional<Occurrence> hit_at(LinePlace place);
  bool may_change_matches(CommitId commit, PathId path) const;
  std::uint32_t lines_of(const Occurrence& hit, BlobId blob);
  Chapter* chapter_of_line(LinePlace& place);
  Chapter& chapter_of_span(const LinePlace& place, const PathLine& line);

  const MatchHistory& history_;
  BlindSpots blind_spots_;
  FileReader reader_;
  LineSteps steps_{history_.scoped, reader_,
                   [this](CommitId commit, PathId path) { return may_change_matches(commit, path); }};
  Lifetimes lifetimes_{history_.scoped};
  Follower follower_{steps_, steps_, lifetimes_};
  std::unordered_map<PathId, File> files_;
  LruCache<const BlobCensus::Entry*, std::shared_ptr<const Occurrences>> hits_{most_kept_hits};
  std::map<std::pair<PathId, std::uint64_t>, std::vector<Chapter>> spans_;
  std::unordered_map<const Chapter*, std::span<Chapter>> twins_;
};

}  // namespace stoa::git
