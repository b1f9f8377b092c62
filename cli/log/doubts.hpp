// Settles the few candidates of `log` that the index cannot, so that git need not compare files to print.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/pickaxe/log.hpp"

namespace stoa::cli {

/// Drops the candidates that git log would pass over with these options for its pickaxe. Throws Error with
/// git's reason if git gives up.
void settle_doubts(git::PickaxeCandidates& candidates, const git::Arguments& pickaxe,
                   const git::RepositoryIndex& index);

}  // namespace stoa::cli
