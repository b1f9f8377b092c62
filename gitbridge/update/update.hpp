#pragma once

#include "gitbridge/index/index.hpp"
#include "gitbridge/index/transaction.hpp"
#include "gitbridge/update/target.hpp"

namespace stoa::git {

/// The snapshot that meets the target, with its new files written but not committed. It reads only what
/// `base` lacks: commits, then their changes, then the blobs that those bring.
Snapshot update(const Snapshot& base, const Target& target, Transaction& transaction,
                const IndexOptions& options);

}  // namespace stoa::git
