#pragma once

#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/goal.hpp"

namespace stoa::git {

/// The snapshot that meets the goal, with its new files written but not committed. It reads only what
/// `base` lacks: commits, then their changes, then the blobs that those bring. With 0 `threads`, it chooses.
Snapshot update(const Snapshot& base, const UpdateGoal& goal, FileStore& files, unsigned threads,
                Progress& progress);

}  // namespace stoa::git
