// Finds the lines that a commit took from other files, or gave to them, by their text.
//
// For a small commit, all its changes are read once and their lines are listed. For a large one the suffix
// tree is asked, until so many questions have been put that the list would have cost less. Both ways give the
// same.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "gitbridge/lineage/file_kin.hpp"

namespace stoa::git {

/// For one thread. All that it is given must outlive it.
class OtherFiles {
 public:
  OtherFiles(CommitFiles& files, FileKin& kin, const FileTest& matters)
      : files_(files), kin_(kin), matters_(matters) {}

  /// Returns whether a line may have changed files. What a merge changes is the work of its other parents.
  /// And if there is a test, it must pass some other file of the commit.
  bool allows_moves(const UnpairedLine& line);
  /// Returns whether one side has so few changed files that all are read.
  bool is_small(Side side);

  /// Returns whether one more question costs less than listing the lines of a side, and counts it as asked.
  bool prefers_to_ask(Side side);

  /// Returns the unpaired lines of the opposite side that have the text of this one, in other files. They are
  /// none if there are too many. In a large commit their white space must be the same too, but for its ends.
  const std::vector<UnpairedLine>& equals_of(const UnpairedLine& line);
  /// Returns all other files that have unpaired lines on the opposite side, which must be small. A lone one
  /// may not be compared with its kin yet.
  std::vector<const FilePair*> all_opposite(const UnpairedLine& line);

 private:
  /// Each line's key is paired with the index of its edit.
  using List = std::vector<std::pair<std::uint64_t, std::uint32_t>>;

  bool may_have_moved_lines(const FileEdit& edit, Side side) const;
  const FilePair& quick_pair_of(const FileEdit& edit, Side side);
  std::uint64_t key_of(const FileLines& file, std::uint32_t line, Side listed_side);
  const List& list_of(Side side);
  std::vector<FileEdit> files_with(const UnpairedLine& line);

  CommitFiles& files_;
  FileKin& kin_;
  const FileTest& matters_;
  std::optional<std::vector<PathId>> mattering_;
  std::array<std::optional<bool>, 2> is_small_;
  std::array<std::optional<List>, 2> lists_;
  std::size_t questions_ = 0;
  std::map<std::tuple<const FilePair*, Side, std::uint64_t>, std::vector<UnpairedLine>> equals_;
};

}  // namespace stoa::git
