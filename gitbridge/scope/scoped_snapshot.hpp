// The commits and paths that a search covers, and the way from a blob to those of them that hold it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gitbridge/scope/pathspec.hpp"
#include "gitbridge/scope/selection.hpp"

namespace stoa::git {

/// A blob at a path, and the preorder numbers of the commits that have it there.
struct CommittedFile {
  BlobId blob{};
  PathId path{};
  Intervals preorders;  ///< At least one.
};

/// Returns the files that have the blob, at every path and in any commit.
std::vector<CommittedFile> files_anywhere(const Snapshot& snapshot, BlobId blob);

/// A blob as it reads at some paths. Attributes can give the same bytes another encoding at another path.
struct BlobReading {
  BlobId blob{};
  std::vector<PathId> paths;  ///< None stands for all.
};

/// The commits and paths that a search covers. The repository and the snapshot must outlive it.
class ScopedSnapshot {
 public:
  ScopedSnapshot(const Repository& repository, const Snapshot& snapshot, const ResolvedScope& scope);

  /// Returns a scope with the same commits and no pathspec.
  ScopedSnapshot with_all_paths() const {
    ScopedSnapshot wider = *this;
    wider.pathspec_ = Pathspec({}, "", {});
    return wider;
  }

  /// Promises that matches will be asked about only in the selected commits, their ancestors and these
  /// others, such as HEAD. A search then reads no version that only the remaining commits have.
  void limit_sight(std::span<const CommitId> others);
  /// Returns whether any of those commits has the blob, or true if nothing was promised. Any thread may call
  /// it.
  bool is_in_sight(BlobId blob) const;

  const Repository& repository() const { return repository_; }
  const Snapshot& snapshot() const { return snapshot_; }
  const Graph& graph() const { return snapshot_.state.graph(); }
  bool follows_first_parents() const { return first_parent_; }
  const Selection& selection() const { return selection_; }

  /// Returns nothing if HEAD is unborn, or the index lacks it. It is read once, so the first call must not
  /// run beside another.
  std::optional<CommitId> head() const;

  /// Returns whether no pathspec leaves anything out.
  bool has_all_paths() const { return pathspec_.matches_everything(); }
  /// Returns whether the pathspecs select a path. It remembers its answers, so it is for one thread at a
  /// time.
  bool has_path(PathId path) const;
  bool has_path(std::string_view path) const { return pathspec_.matches(path); }
  /// Returns the files that have the blob at the paths of the scope, whether their commits are selected or
  /// not.
  std::vector<CommittedFile> files_with(const BlobReading& reading) const;
  /// Returns the same for all blobs that pass a test. It reads all transitions of the history.
  std::vector<CommittedFile> all_files(const std::function<bool(BlobId)>& is_wanted) const;
  /// Returns those of all_files() that one commit has, each with only that commit's preorder number.
  std::vector<CommittedFile> files_in(CommitId commit, const std::function<bool(BlobId)>& is_wanted) const;
  /// Returns whether a selected commit has the blob at a path of the scope.
  bool holds(const BlobReading& reading) const { return is_held_by(selection_, reading); }
  /// Returns the same for any list of commits.
  bool is_held_by(const Order& commits, const BlobReading& reading) const;
  /// Returns holds(), or else true where it costs more to find out than it can save.
  bool may_hold(BlobId blob) const;
  /// Returns whether any commit, selected or not, may have the blob at a path of the scope.
  bool may_have_held(BlobId blob) const;

 private:
  struct Sight {
    std::vector<bool> ancestors;        ///< By commit. The selected ones count too.
    std::vector<std::uint32_t> others;  ///< Preorder numbers, sorted.
  };

  bool is_read_from_git(BlobId blob) const { return !snapshot_.state.blob(blob).is_indexed(); }

  const Repository& repository_;
  const Snapshot& snapshot_;
  Pathspec pathspec_;
  Selection selection_;
  bool first_parent_;
  std::optional<Sight> sight_;
  mutable std::optional<CommitId> head_;
  mutable std::unordered_map<PathId, bool> known_paths_;
};

}  // namespace stoa::git
