// The chapters of the lines that hold a snippet.
//
// Where a file never has a text twice, its span is the chapter, and the census has it already. Equal lines of
// one file are told apart by following each, as are those that lead out of the paths of the scope.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "base/lru_cache.hpp"
#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/story/followed_chapters.hpp"
#include "gitbridge/story/storyteller.hpp"

namespace stoa::git {

/// For one thread. The history must outlive it.
class MatchingLines : public ChapterSource {
 public:
  static constexpr Tally tally = Tally::lines_by_end;

  explicit MatchingLines(const MatchHistory& history);

  ChapterFinder& finder() { return finder_; }
  /// Returns the test of where a line may have moved, which any thread may call.
  LineSteps::Candidates candidates() const;

  /// Returns the texts of a path that has a match, by their keys.
  const std::unordered_map<std::uint64_t, PathLine>& lines_at(PathId path) { return file_at(path)->lines; }
  /// Returns the first match of each line of a commit's file, which are none if it does not match. `place`
  /// gets its blob.
  std::shared_ptr<const Occurrences> hits_in(LinePlace& place);

  Chapter* chapter_at(const LinePlace& place) override;
  /// Returns the chapter that chapter_at() is likely to give for a matching line, or null for any other. It
  /// has no bearing on what that does give.
  const Chapter* likely_chapter_at(const LinePlace& place);
  Occurrence show(const LinePlace& place) override;

 private:
  static constexpr std::size_t most_kept_hits = 1'000'000;

  struct File {
    const BlobCensus& census;
    VersionsAtPath versions;
    std::unordered_map<std::uint64_t, PathLine> lines;
  };

  /// The chapters of one text at one path.
  struct TextChapters {
    std::optional<Chapter> of_span;
    std::map<LinePlace, Chapter> followed;  ///< They are listed by where they were followed from.
    // What such a chapter holds can depend on that place. So those that only likely_chapter_at() has asked
    // for are kept apart, until chapter_at() is asked about the same place.
    FollowedChapters given;
    FollowedChapters likely;
  };

  /// Returns null outside the scope, or if the path has no match.
  File* file_at(PathId path);
  std::optional<Occurrence> hit_at(LinePlace place);
  bool may_have_moved(CommitId commit, PathId path) const;
  bool can_follow(BlobId blob);
  /// Returns the chapter of a matching line, unless its file has the text twice, so that it must be followed.
  Chapter* ready_chapter(const LinePlace& place, std::uint64_t key);
  Chapter* chapter_of_span(PathId path, const PathLine& line);
  Chapter* followed_chapter(const LinePlace& place, std::uint64_t key);

  const MatchHistory& history_;
  BlindSpots blind_spots_;
  ChapterFinder finder_;
  std::unordered_map<PathId, File> files_;
  LruCache<const BlobCensus::Entry*, std::shared_ptr<const Occurrences>> hits_{most_kept_hits};
  std::map<std::pair<PathId, std::uint64_t>, TextChapters> chapters_;
};

}  // namespace stoa::git
