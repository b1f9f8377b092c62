// Whether a commit is to blame for a line, or hands it on.
#pragma once

#include <optional>

#include "gitbridge/blame/blame.hpp"

namespace stoa::git {

/// Returns the earlier lines that take the blame for one of a commit that changed its file, or nothing if
/// that commit does. They are several if it has joined them.
std::optional<LinePlace> blame_step(LineSteps& steps, const LinePlace& place, const BlameRules& rules);

}  // namespace stoa::git
