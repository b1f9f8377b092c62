#pragma once

#include <span>
#include <string_view>

#include "cli/output/appearance.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/trace/traced_lines.hpp"

namespace stoa::cli {

/// Returns how many bytes lie in at least one of the stretches, which must be sorted by query_offset.
std::uint64_t bytes_covered(std::span<const git::TracedStretch> stretches);

/// Prints `text` with the birth or else the origin of each line in the margin, then those commits and the
/// share that was found.
void print_trace_view(std::string_view text, std::span<const git::TracedStretch> stretches,
                      const std::vector<git::TracedLine>& lines, const Appearance& appearance,
                      Output& output);

}  // namespace stoa::cli
