#pragma once

#include "gitbridge/update/backlog.hpp"
#include "gitbridge/update/journal.hpp"

namespace stoa::git {

/// Fills in the backlog's changes by comparing each new commit with its first parent, unless the journal has
/// the result. walk_commits() must have run. Throws Error (damaged_index) if git has lost a tree that is
/// indexed.
void read_changes(Backlog& backlog, const ObjectStore& objects, unsigned threads, Journal& journal,
                  Progress& progress);

}  // namespace stoa::git
