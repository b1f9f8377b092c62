#pragma once

#include <span>
#include <string>

#include "cli/output/appearance.hpp"
#include "gitbridge/overview/overview.hpp"

namespace stoa::cli {

/// Returns the refs that match, listed by their kinds, with each run of tags as a range. `refs` must be in
/// version order, and include those without a match, which end the runs.
std::string ref_view(std::span<const git::RefMatches> refs, const Appearance& appearance);

/// Returns the overview in at most eight lines.
std::string overview_view(const git::Overview& overview, const Appearance& appearance);

}  // namespace stoa::cli
