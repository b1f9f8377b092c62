// Settles the few candidates of `log` that the index cannot, so that git need not compare files to print.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/query/log.hpp"

namespace stoa::cli {

/// Drops the candidates that `git log -S` would pass over. Throws Error with git's reason if git gives up.
void settle_doubts(git::PickaxeCandidates& candidates, const std::string& snippet,
                   const git::RepositoryIndex& index);

}  // namespace stoa::cli
