#pragma once

#include "gitbridge/update/backlog.hpp"

namespace stoa::git {

/// Compares each new commit with its first parent, and fills in the backlog's changes and the chunk's events.
void read_changes(Backlog& backlog, const ObjectStore& objects, unsigned threads, Progress& progress);

}  // namespace stoa::git
