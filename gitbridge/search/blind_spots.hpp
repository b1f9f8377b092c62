#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"
#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// Where a search could not look: at versions that are binary, too large or missing, and into missing trees.
/// No match there does not mean that there is none. The scope and the search must outlive it.
class BlindSpots {
 public:
  BlindSpots(const ScopedSnapshot& scoped, const BlobSearch& search);
  /// Of a reader of the index alone, at all paths.
  explicit BlindSpots(const ScopedSnapshot& scoped);

  /// The comings and goings of the versions that were not searched, at the paths of the scope.
  std::vector<Event> events_at(PathId path) const;
  std::vector<Event> events_in(CommitId commit) const;
  /// Whether the commit has a version at the path that was not searched, or may have one.
  bool hides(CommitId commit, PathId path);
  /// Whether a folder on the way to the path is missing, so that the commit may have a file there.
  bool lacks_tree(CommitId commit, std::string_view path);

 private:
  std::vector<Event> unsearched(std::vector<Event> events) const;

  const ScopedSnapshot& scoped_;
  const BlobSearch* search_ = nullptr;
  std::map<PathId, Intervals> hidden_;  // Of the paths asked about.
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only if trees are missing.
};

}  // namespace stoa::git
