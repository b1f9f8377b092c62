#pragma once

#include "gitbridge/query/match_history.hpp"
#include "gitbridge/query/results.hpp"

namespace stoa::git {

SpanReport find_spans(const MatchHistory& history, const SpanOptions& options);

}  // namespace stoa::git
