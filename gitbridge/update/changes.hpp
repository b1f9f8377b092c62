#pragma once

#include "gitbridge/update/backlog.hpp"
#include "gitbridge/update/journal.hpp"

namespace stoa::git {

/// Compares each new commit with its first parent, unless the journal has done so, and fills in the backlog's
/// changes.
void read_changes(Backlog& backlog, const ObjectStore& objects, unsigned threads, Journal& journal,
                  Progress& progress);

}  // namespace stoa::git
