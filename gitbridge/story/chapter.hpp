// A *chapter* of a story is the time in which its line has one text and one path.
//
// To find that of a given line, the stored alignments carry it to nearly all versions that have it. The
// transitions of those say where it comes and goes, as for a span. Each such commit is then compared with its
// parent. If the very line is there too, the alignments had a gap, and it is carried on from there. So the
// cost is a step for each version, and a diff only for each end.
#pragma once

#include <functional>
#include <memory>
#include <unordered_map>
#include <vector>

#include "gitbridge/changes/lifetimes.hpp"
#include "gitbridge/search/blind_spots.hpp"
#include "gitbridge/story/line_steps.hpp"

namespace stoa::git {

struct Chapter {
  struct End {
    CommitId remover{};
    LinePlace last;  ///< In a parent of the remover.
  };

  PathId path{};
  Intervals held;
  std::vector<LinePlace> starts;  ///< In the commits that add it.
  std::vector<End> ends;
  /// For a commit that holds it.
  std::function<LinePlace(CommitId)> place_in;
  /// The line in each blob, if it was followed from one.
  std::shared_ptr<const std::unordered_map<BlobId, std::uint32_t>> lines;
  std::size_t story = 0;  ///< The number of the one that has it, from 1.
};

/// For one thread. All that it is given must outlive it.
class ChapterFinder {
 public:
  ChapterFinder(const ScopedSnapshot& scoped, Searcher& searcher, const EncodingMap& encodings,
                LineSteps::Candidates candidates = {});

  const ScopedSnapshot& scoped() const { return scoped_; }
  const Lifetimes& lifetimes() const { return lifetimes_; }
  FileReader& reader() { return reader_; }
  LineSteps& steps() { return steps_; }

  /// Returns the chapter of a line that is known to stand in these commits. `blind_spots` are those of the
  /// search that found it.
  Chapter from_presence(PathId path, const Presence& presence, BlindSpots& blind_spots,
                        std::function<LinePlace(CommitId)> place_in);

  enum class Breadth {
    everywhere,  ///< Also where the same version came about on another branch, as by a rebase.
    own_line,    ///< Only the starts that the place descends from, and what follows those.
    backwards,   ///< The same, without its ends.
  };
  /// The blob must be one that can be read.
  Chapter around(const LinePlace& place, Breadth breadth);

 private:
  class HoldingBlobs;

  void keep_own_line(Chapter& chapter, CommitId commit) const;

  const ScopedSnapshot& scoped_;
  FileReader reader_;
  LineSteps steps_;
  Lifetimes lifetimes_;
  BlindSpots blind_spots_;
};

}  // namespace stoa::git
