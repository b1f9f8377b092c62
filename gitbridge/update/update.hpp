#pragma once

#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/goal.hpp"
#include "gitbridge/update/update_options.hpp"

namespace stoa::git {

/// Returns the snapshot that meets the goal, with its new files written but not committed. The goal must have
/// been read for `base`. It reads only what `base` lacks: commits, then their changes, then the blobs that
/// those bring. An index of an earlier format is built anew.
Snapshot update(const Snapshot& base, const UpdateGoal& goal, FileStore& files, const UpdateOptions& options,
                Progress& progress);

}  // namespace stoa::git
