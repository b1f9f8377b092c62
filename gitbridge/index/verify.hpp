#pragma once

#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// Checks every checksum; every commit that the index's refs reach, with its changes; and the text of every
/// blob, some of whose positions are then looked up in the tree. What git no longer has is passed over.
/// Throws Error (damaged_index) at the first difference.
void verify(const Snapshot& snapshot, const Repository& repository, Progress& progress);

}  // namespace stoa::git
