// Lines that no parent has, and that are still not new.
//
// A commit may undo a removal, bring back a file that was deleted, or finish a move that the commit before
// began. Or it may copy a file whole. All of these are told by the file, so a line that is typed again stays
// new.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "gitbridge/lineage/commit_files.hpp"

namespace stoa::git {

/// For one thread. All that it is given must outlive it.
class Returns {
 public:
  Returns(const ScopedSnapshot& scoped, FileReader& reader, StandsByPath& stands)
      : scoped_(scoped), history_(scoped.snapshot().history), reader_(reader), stands_(stands) {}

  struct Earlier {
    LinePlace place;
    bool is_copied = false;  ///< It stands in a parent, and the commit keeps it there. Otherwise it had gone.
  };
  /// Returns where a line last stood before its commit brought it back.
  std::optional<Earlier> before(const LinePlace& place);
  /// Returns the places at which a line may come back after a commit has removed it. before() tells if it
  /// does.
  std::vector<LinePlace> after(const LinePlace& last, CommitId remover);

 private:
  struct Origin {
    Earlier file;
    std::shared_ptr<const FilePair> pair;  ///< It is null if the two are equal.
  };

  std::optional<Earlier> equal_file_before(const LinePlace& place, bool is_added) const;
  std::vector<LinePlace> deleted_namesakes(const LinePlace& place) const;
  std::shared_ptr<const FilePair> compare_if_akin(const LinePlace& before, const LinePlace& after) const;
  std::optional<Origin> origin_of(const LinePlace& place) const;

  const ScopedSnapshot& scoped_;
  const History& history_;
  FileReader& reader_;
  StandsByPath& stands_;
  // Lines are asked about file by file, so only the last is kept.
  std::optional<std::pair<CommitId, PathId>> last_file_;
  std::optional<Origin> last_origin_;
};

}  // namespace stoa::git
