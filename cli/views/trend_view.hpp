#pragma once

#include <span>
#include <string>

#include "cli/output/appearance.hpp"
#include "gitbridge/changes/match_counts.hpp"

namespace stoa::cli {

/// Returns a chart of the counts over time up to the commit `end`, and the commits that changed them most.
/// There must be at least one count.
std::string trend_view(std::span<const git::MatchCount> counts, std::uint64_t matches_before,
                       git::CommitId end, const Appearance& appearance);

}  // namespace stoa::cli
