// Follows many lines back at once, each until a commit changed it.
//
// The lines wait in the stands that have them, and the latest stand goes first, so those that meet again
// below a merge go on together. The common parts hand nearly all of them to a parent in one pass, and the
// rest are set aside. Those then take a step of their own, the very one that a story takes, on all cores. The
// ones that go on from there make the next round.
#pragma once

#include <optional>
#include <span>
#include <unordered_set>
#include <vector>

#include "gitbridge/lineage/tracker.hpp"

namespace stoa::git {

struct BlameRules {
  bool to_birth = false;  ///< Edits do not stop a line either.
  /// These commits stop only the lines that are like none that they took away. They do not count for births.
  std::unordered_set<CommitId> ignored;
  unsigned threads = 1;  ///< At most this many are used, which changes no answer.
};

/// Returns each line as it stood in the last commit that changed more than its white space or wrapping, or in
/// the one that wrote it. Their blobs must be ones that can be read.
std::vector<LinePlace> blame(Tracker& tracker, std::span<const LinePlace> lines, const BlameRules& rules);

/// Returns the file of a place as the first parent that had it did, under whatever name.
std::optional<LinePlace> file_before(LineSteps& steps, const LinePlace& place);

}  // namespace stoa::git
