// Settles the few candidates of `log` that the index cannot, so that git need not compare files to print.
#pragma once

#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/pickaxe/candidates.hpp"

namespace stoa::cli {

/// Drops the candidates that git log would pass over. `pickaxe` holds git's options for what to look for.
/// Throws Error with git's reason if git gives up.
void settle_unsure_commits(git::PickaxeCandidates& candidates, const git::Arguments& pickaxe,
                           const git::RepositoryIndex& index);

}  // namespace stoa::cli
