#pragma once

#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/target.hpp"

namespace stoa::git {

/// The snapshot that meets the target, with its new files written but not committed. It reads only what
/// `base` lacks: commits, then their changes, then the blobs that those bring. With 0 `threads`, it chooses.
Snapshot update(const Snapshot& base, const Target& target, FileStore& files, unsigned threads,
                Progress& progress);

}  // namespace stoa::git
