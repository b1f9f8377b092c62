// What became of a line from a parent to its child. This is the one judgement in a story.
//
// The files of the commit are paired, by their paths or as renames, and each pair is compared. A line that
// the diff keeps is the same line. Any other is *unpaired*, and is taken for the first of these that there
// is:
//
//   1. what a formatter has made of it, in the same place;
//   2. its equal in a block that has moved within the file;
//   3. a line of the file that fits it convincingly;
//   4. its equal in a block that has moved to or from another file;
//   5. the line that fits it best, in its own file or another.
//
// So an edit in place wins against a copy elsewhere. Files are read only as they are needed.
#pragma once

#include <optional>

#include "gitbridge/lineage/other_files.hpp"
#include "gitbridge/lineage/within_file.hpp"

namespace stoa::git {

struct Counterpart {
  LinePlace place;           ///< It has several lines only if it is rewrapped.
  float fit = 0;             ///< It is 1 for a line that the diff keeps.
  bool is_reworded = false;  ///< It differs in more than white space and wrapping.
  bool is_rewrapped = false;
};

/// Tells what a caller needs to know of a line.
enum class Wanted : std::uint8_t {
  any_counterpart,
  same_words,  ///< A reworded counterpart may go unreported, which spares most of the weighing.
};

/// For one thread. All that it is given must outlive it.
class CommitDiff {
 public:
  CommitDiff(const ScopedSnapshot& scoped, FileReader& reader, StandsByPath& stands, CommitId parent,
             CommitId child, const FileTest& matters)
      : files_(scoped, reader, stands, parent, child), others_(files_, kin_, matters) {}
  CommitDiff(const CommitDiff&) = delete;
  CommitDiff& operator=(const CommitDiff&) = delete;

  /// Takes the first line of a place in the parent or in the child.
  std::optional<Counterpart> counterpart_of(const LinePlace& place, Wanted wanted);

  CommitId commit(Side side) const { return files_.commit(side); }
  Side side_of(const LinePlace& place) const {
    return place.commit == files_.commit(old_side) ? old_side : new_side;
  }
  /// Returns the file of a place compared with what it was or became. The result lives as long as this.
  const FilePair& pair_of(const LinePlace& place);
  /// Returns the file that one which the child adds was renamed from.
  std::optional<LinePlace> former_file(const LinePlace& added);
  /// Returns the other files to which some lines may have gone, or from which they may have come.
  std::vector<const FilePair*> pairs_near(const LinePlace& place);

 private:
  using Fit = BestFits::Fit;

  std::optional<Fit> moved_across_files(const UnpairedLine& line);
  BestFits::Pairs pairs_for(const UnpairedLine& line, Interval leads);
  std::optional<Fit> best_fit_elsewhere(const UnpairedLine& line);
  bool may_change_files(const UnpairedLine& line, const UnpairedLine& other);
  bool is_convincing(const UnpairedLine& line, const Fit& fit);
  std::optional<Fit> judge(const UnpairedLine& line, Wanted wanted);
  bool may_keep_words(const UnpairedLine& line);

  CommitFiles files_;
  FileKin kin_{files_};
  OtherFiles others_;
  WithinFile within_;
};

}  // namespace stoa::git
