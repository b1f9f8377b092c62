#pragma once

#include <span>
#include <string>

#include "cli/output/appearance.hpp"
#include "gitbridge/overview/overview.hpp"

namespace stoa::cli {

/// The refs that match by their kinds, with each run of tags as a range. `refs` has those without a match
/// too.
std::string ref_view(std::span<const git::RefMatches> refs, const Appearance& appearance);

/// At most eight lines.
std::string overview_view(const git::Overview& overview, const Appearance& appearance);

}  // namespace stoa::cli
