// From the changes of a file's findings to the changes of each of its lines, and so to the commits that hold
// it.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/query/file_changes.hpp"
#include "gitbridge/query/lifetimes.hpp"

namespace stoa::git {

/// All occurrences at one path that share the whole text of their line.
struct PathLine {
  std::uint64_t hash = 0;
  Presence presence;
  std::uint64_t commits = 0;  ///< These three speak of the selected commits.
  std::uint64_t matches = 0;
  std::uint32_t newest_rank = unranked;
};

/// The rank of the newest selected commit that has a match at the path.
std::uint32_t newest_rank_at(const MatchedPath& path, const ScopedSnapshot& scoped);

/// The lines that a selected commit holds, in no order.
std::vector<PathLine> lines_at(const MatchedPath& path, const ScopedSnapshot& scoped);

/// Tells which matching version a commit has at a path.
class VersionsAtPath {
 public:
  VersionsAtPath(const MatchedPath& path, const BlobCensus& census, const Graph& graph);

  /// Throws Error (damaged_index) if the commit has none.
  const BlobCensus::Entry& in(std::uint32_t preorder) const;

 private:
  std::vector<std::pair<Interval, const BlobCensus::Entry*>> stretches_;
};

}  // namespace stoa::git
