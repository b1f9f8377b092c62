#pragma once

#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// `walk` is git log's default order. The others are those of --date-order, --topo-order and
/// --author-date-order.
enum class LogOrder { walk, date, topo, author_date };

/// Returns the commits in the order in which git log would list them. They must be selected in `scoped`,
/// which must have been made from `scope`. Runs git for an order that the index does not store.
std::vector<CommitId> in_log_order(const ScopedSnapshot& scoped, const ResolvedScope& scope,
                                   std::vector<CommitId> commits, LogOrder order);

}  // namespace stoa::git
