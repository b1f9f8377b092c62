#pragma once

#include <span>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

/// Prints each span under its path, with who added and removed it and a bar of when it lived, and then the
/// totals. `surroundings` has an element for each span. `show_errors` is for --fuzzy.
void print_span_view(const git::SpanReport& report, std::span<const Surroundings> surroundings,
                     bool show_errors, const Appearance& appearance, Output& output);

}  // namespace stoa::cli
