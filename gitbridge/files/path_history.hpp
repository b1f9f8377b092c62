#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gitbridge/changes/lifetimes.hpp"

namespace stoa::git {

/// Tells which version of a file each commit has at one path. The snapshot must outlive it.
class PathHistory {
 public:
  /// Reads the events of every blob that ever stood at the path.
  PathHistory(const Snapshot& snapshot, PathId path);

  /// Returns the commits that have a file at the path, and those that add or delete it against their first
  /// parents.
  Presence presence() const;
  /// Returns the blob that the commit has at the path, if any. It takes a step for each event.
  std::optional<BlobId> version_in(CommitId commit) const;
  /// Returns the preorder numbers of the commits that have this blob at the path.
  Intervals holders_of(BlobId version) const;
  /// Returns the events at the path. Those of one blob stand together.
  std::span<const Event> events() const { return events_; }

 private:
  const Graph* graph_;
  std::vector<Event> events_;
};

}  // namespace stoa::git
