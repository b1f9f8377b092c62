#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"
#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// Tells where a search could not look: at versions that are binary, too large or missing, behind LFS
/// pointers, and into missing trees. No match there does not mean that there is none.
class BlindSpots {
 public:
  /// The scope and the search must outlive it.
  BlindSpots(const ScopedSnapshot& scoped, const BlobSearch& search);
  /// Makes those of a reader of the index alone, at all paths.
  explicit BlindSpots(const ScopedSnapshot& scoped);

  /// These return the transitions of the versions that were not searched, at the paths of the scope. An LFS
  /// pointer is not among them, as its own text is searched.
  std::vector<Transition> transitions_at(PathId path) const;
  std::vector<Transition> transitions_in(CommitId commit) const;
  /// Returns the transitions of the LFS pointers at a path.
  std::vector<Transition> pointer_transitions_at(PathId path) const;

  /// Returns whether the commit may hold, unseen at this path, a line that was found in `last_seen`. A
  /// pointer hides the lines of any version but another pointer.
  bool hides(CommitId commit, PathId path, BlobId last_seen);
  /// Returns whether a folder on the way to the path is missing, so that the commit may have a file there.
  bool lacks_tree(CommitId commit, std::string_view path);

 private:
  /// The commits that have such a version at one path.
  struct Holders {
    Intervals of_unsearched;
    Intervals of_pointers;
  };

  std::vector<Transition> unsearched(std::vector<Transition> transitions) const;
  bool is_pointer(BlobId blob) const { return scoped_.snapshot().state.blob(blob).kind() == BlobKind::lfs; }

  const ScopedSnapshot& scoped_;
  const BlobSearch* search_ = nullptr;
  std::map<PathId, Holders> holders_;  // Of the paths that were asked about.
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only if trees are missing.
};

}  // namespace stoa::git
