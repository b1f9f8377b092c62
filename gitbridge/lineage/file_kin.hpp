// Which file of one side of a commit became which of the other, where their paths differ.
//
// A file that only one side has is *lone*. Its *kin* is the lone file of the other side that is most like it.
// That is an equal file if there is one, or else one that it was aligned with when it was indexed. Failing
// both, it is compared with those of the likest names, and with those that hold some of its lines. So each
// file costs a bounded number of steps, however many the commit renames.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gitbridge/lineage/commit_files.hpp"

namespace stoa::git {

/// For one thread. The files must outlive it. An edit that is passed in must have a file on the side given.
class FileKin {
 public:
  struct Kin {
    FileEdit file;
    float kinship = 0;  ///< It is 1 only for an equal file.
  };

  explicit FileKin(CommitFiles& files) : files_(files) {}

  /// Returns the kin of a lone file, if that can be told without reading either.
  std::optional<Kin> evident_kin(const FileEdit& edit, Side side);
  /// Returns the file that a lone one was renamed from or to. Several new files may come from one.
  std::optional<Kin> renamed(const FileEdit& edit, Side side);
  /// Returns a file compared with what it was or became. The result lives as long as the files.
  const FilePair& pair_of(const FileEdit& edit, Side side);

 private:
  /// Files that are sorted by their paths backwards, so that those of one name lie together.
  using ByEnding = std::vector<FileEdit>;

  void list_lone_files();
  const ByEnding& lone_files_with(Side side, BlobId blob);
  std::vector<FileEdit> likest_by_name(const ByEnding& files, PathId path) const;
  void sort_by_ending(std::vector<FileEdit>& files) const;
  std::optional<Kin> aligned_kin(const FileEdit& edit, Side side);
  std::optional<Kin> compared_kin(const FileEdit& edit, Side side);
  std::optional<Kin> closest_kin(const FileEdit& edit, Side side);

  CommitFiles& files_;
  bool has_listed_ = false;
  std::array<ByEnding, 2> lone_files_;  // Those that the other side has unchanged are left out.
  std::array<std::map<BlobId, ByEnding>, 2> by_blob_;
  std::map<PathId, std::optional<Kin>> evident_;
  std::map<PathId, std::optional<Kin>> compared_;
};

}  // namespace stoa::git
