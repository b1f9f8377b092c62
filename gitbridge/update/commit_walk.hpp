#pragma once

#include "gitbridge/update/backlog.hpp"
#include "gitbridge/update/goal.hpp"

namespace stoa::git {

/// Marks as stale the stored commits that git now reads differently: after deepening, a graft or a replace
/// ref, or the arrival of a missing tree. While any are stale, it thaws the state.
void mark_stale_commits(Backlog& backlog, const UpdateGoal& goal, ObjectStore& objects);

/// Reads the commits that the tips reach and the index lacks, and adds them to the graph. A stale commit
/// that is reached is read again under a new id, which takes its place as a parent.
void walk_commits(Backlog& backlog, std::span<const ObjectId> tips, ObjectStore& objects, Progress& progress);

}  // namespace stoa::git
