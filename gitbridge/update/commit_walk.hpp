#pragma once

#include "gitbridge/update/backlog.hpp"
#include "gitbridge/update/goal.hpp"

namespace stoa::git {

/// Marks as stale the stored commits that git now reads differently: after deepening, a graft or a replace
/// ref, or the arrival of a missing tree. If any are stale, it thaws the state, so that their parents can
/// change.
void mark_stale_commits(Backlog& backlog, const UpdateGoal& goal, ObjectStore& objects);

/// Reads the commits that the tips reach and the index lacks, adds them to the graph, and sets the backlog's
/// order. A stale commit that they reach is read again under a new id, which takes its place as a parent.
/// Call mark_stale_commits() first. Throws Error (git) if the new commits form a cycle.
void walk_commits(Backlog& backlog, std::span<const ObjectId> tips, ObjectStore& objects, Progress& progress);

}  // namespace stoa::git
