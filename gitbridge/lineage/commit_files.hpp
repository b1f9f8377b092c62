// The files that differ between a commit and one of its parents.
//
// The index lists them for any commit but a merge. Where there is no list, or it is long, a file is found by
// asking the suffix tree which versions hold a line, and keeping those that the commit changed.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

#include "gitbridge/diff/file_pair.hpp"
#include "gitbridge/diff/file_reader.hpp"
#include "gitbridge/lineage/stands.hpp"

namespace stoa::git {

inline BlobId blob_on(const FileEdit& edit, Side side) { return side == old_side ? edit.before : edit.after; }

/// Returns the paths at which a commit has a blob.
std::vector<PathId> paths_of(BlobId blob, CommitId commit, const Snapshot& snapshot);

/// Tells whether a commit has changed a file in a way that matters to a search. Any thread may call it.
using FileTest = std::function<bool(CommitId, PathId)>;

/// For one thread. All that it is given must outlive it.
class CommitFiles {
 public:
  CommitFiles(const ScopedSnapshot& scoped, FileReader& reader, StandsByPath& stands, CommitId parent,
              CommitId child);

  const ScopedSnapshot& scoped() const { return scoped_; }
  FileReader& reader() const { return reader_; }
  CommitId commit(Side side) const { return commits_[side]; }

  /// Returns all that the child changed, sorted by path id, or null if it is a merge.
  const std::vector<FileEdit>* listed() const { return edits_ ? &*edits_ : nullptr; }
  /// Returns what the child changed at one path. If it changed nothing, both blobs are the same.
  FileEdit edit_at(PathId path) const;

  /// Returns the paths at which one side has a text, whether they changed or not. Returns nothing if the text
  /// is so common that finding out would take long.
  const std::optional<std::vector<PathId>>& paths_with(Side side, std::string_view text);

  /// Returns whether paths_with() would give nothing. It costs only the look-up.
  bool is_common(std::string_view text) const;

  /// Compares the old side of one edit with the new side of another. The result lives as long as this.
  const FilePair& compare(const FileEdit& before, const FileEdit& after);

 private:
  const ScopedSnapshot& scoped_;
  FileReader& reader_;
  StandsByPath& stands_;
  std::array<CommitId, 2> commits_;
  std::optional<std::vector<FileEdit>> edits_;
  std::map<std::tuple<PathId, BlobId, PathId, BlobId>, FilePair> pairs_;
  std::map<std::pair<Side, std::string>, std::optional<std::vector<PathId>>> answers_;
};

}  // namespace stoa::git
