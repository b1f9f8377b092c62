// From the positions before an edit to the leaves that they could share.
#pragma once

#include <functional>
#include <vector>

#include "engine/segment/layout.hpp"

namespace stoa {

/// Consecutive positions that were all copied along the same way.
struct LeafRange {
  enum class Kind {
    owned,        ///< Their leaves are those of `owner` from `position` on, and spell the rest of the run.
    behind_fork,  ///< On the way, an earlier edit parts from their leaves no later. Its fork leads here too.
    unknown,      ///< The way leads to a version whose runs are not at hand.
  };

  Kind kind = Kind::unknown;
  VersionId owner{};
  Offset position = 0;
  Offset count = 0;  ///< There is at least one position.
};

/// Returns a version's runs, which are valid until the next call, or null if they are not at hand.
using RunsOf = std::function<const std::vector<StoredRun>*(VersionId)>;

/// Follows the position `depth` bytes before the end of a run up to its leaf, and returns the range that
/// starts there. `depth` must be from 1 to the run's length. It takes a step for each ancestor on the way.
LeafRange leaves_before_edit(const Run& run, Offset depth, const RunsOf& runs_of);

}  // namespace stoa
