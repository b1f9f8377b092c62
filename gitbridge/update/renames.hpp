#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/update/backlog.hpp"

namespace stoa::git {

/// Returns for each added file of a commit the blob of the deleted one that it most likely came from, or
/// no_blob. A wrong guess only costs space. Names decide where they can, and contents are read only for the
/// rest.
std::vector<BlobId> guess_renames(const Backlog& backlog, ObjectStore& objects, std::span<const Change> added,
                                  std::span<const Change> deleted);

}  // namespace stoa::git
