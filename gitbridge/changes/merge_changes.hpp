// What merges did to the lines of one text, beyond what a clean merge of their parents does.
//
// A merge can differ from the clean one in a file only if it changes the file's number of such lines against
// its first parent, or else ignores a change of another parent. The first kind is among the changes. For the
// second, take the commits in which the file has some one number: the merge lies outside them, that parent
// within, and the base outside. The graph lists just those merges. Its stored base clears nearly all of both
// kinds, so the bases are walked to only for the few that are left.
//
// Numbers can accuse a clean merge: if both sides remove the same line and one adds two equal ones, the
// shared removal does not show. So the texts of a file that seems to differ are merged, and it is cleared if
// that gives the merge's own version.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/changes/clean_merge.hpp"
#include "gitbridge/history/presence.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {

/// How many more lines with some text a commit has in one file. A loss is negative.
struct TextGain {
  PathId path{};
  CommitId commit{};
  std::int64_t lines = 0;
  CommitId holder = no_commit;  ///< For a loss, a parent that has such lines there.
};

/// For one thread. The scope, the reader and the blind spots must outlive it.
class MergeChanges {
 public:
  MergeChanges(const ScopedSnapshot& scoped, BlobReader& reader, BlindSpots& blind_spots);

  /// Returns the gains of the selected merges against clean ones, given those of all commits against their
  /// first parents, sorted by path. `sample` is a blob with the text.
  std::vector<TextGain> of_text(std::span<const TextGain> gains, BlobId sample);

 private:
  class Text;

  /// Returns whether what a commit changes can differ between a selected merge and one of its parents.
  bool can_matter(CommitId commit) const;
  const CleanMerge& clean_merge(CommitId merge);
  /// Returns no_blob if the commit has no file there.
  BlobId blob_in(CommitId commit, PathId path);
  /// Returns whether the merge has the very text that merging the file's versions gives. That is tried only
  /// for two sides with one base, all of which have the file as text.
  bool has_merged_text(CommitId merge, PathId path);

  const ScopedSnapshot& scoped_;
  const Graph& graph_;
  BlobReader& reader_;
  BlindSpots& blind_spots_;
  /// The sorted preorder numbers of the selected merges and their parents. The default selection has no list.
  std::optional<std::vector<std::uint32_t>> merging_;
  std::map<CommitId, CleanMerge> clean_merges_;
  std::map<PathId, BlobsAtPath> blobs_;
  std::map<std::pair<CommitId, PathId>, bool> merged_texts_;
};

}  // namespace stoa::git
