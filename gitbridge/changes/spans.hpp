#pragma once

#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

/// Returns the spans that a selected commit holds. With a limit, only the first paths are looked into.
SpanReport find_spans(const MatchHistory& history, const SpanOptions& options);

}  // namespace stoa::git
