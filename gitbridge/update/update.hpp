#pragma once

#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/goal.hpp"
#include "gitbridge/update/update_options.hpp"

namespace stoa::git {

/// The snapshot that meets the goal, with its new files written but not committed. It reads only what
/// `base` lacks: commits, then their changes, then the blobs that those bring.
Snapshot update(const Snapshot& base, const UpdateGoal& goal, FileStore& files, const UpdateOptions& options,
                Progress& progress);

}  // namespace stoa::git
