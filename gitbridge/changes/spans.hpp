#pragma once

#include "gitbridge/changes/match_history.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

SpanReport find_spans(const MatchHistory& history, const SpanOptions& options);

}  // namespace stoa::git
