#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gitbridge/query/blob_search.hpp"
#include "gitbridge/query/scoped_snapshot.hpp"

namespace stoa::git {

/// Where a search could not look: at versions that are binary, too large or missing, and into missing trees.
/// No match there does not mean that there is none. The scope must outlive it.
class BlindSpots {
 public:
  BlindSpots(const ScopedSnapshot& scoped, const BlobSearch& search);

  /// The comings and goings of the versions that were not searched, at the paths of the scope.
  const std::vector<Event>& events() const { return events_; }
  /// Whether the commit has a version at the path that was not searched, or may have one.
  bool hides(CommitId commit, PathId path);

 private:
  const ScopedSnapshot& scoped_;
  std::vector<Event> events_;  // By path.
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only if trees are missing.
};

}  // namespace stoa::git
