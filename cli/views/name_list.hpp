// Lists of refs and of ranges of tags, on one line.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/output/appearance.hpp"
#include "gitbridge/overview/releases.hpp"

namespace stoa::cli {

/// Returns "v1.0", "v1.0, v1.1" or "v1.0 to v1.9" for each range.
std::vector<std::string> names_of(std::span<const git::ReleaseRange> ranges, const Appearance& appearance);

/// Joins the names, of which there must be some, with as many of the first as fit beside the last.
std::string abridged_list(const std::vector<std::string>& names, std::size_t room,
                          const Appearance& appearance);

}  // namespace stoa::cli
