#pragma once

#include <optional>

#include "gitbridge/query/blob_search.hpp"
#include "gitbridge/query/scoped_snapshot.hpp"

namespace stoa::git {

/// Groups all hits by path and line, and describes the first groups.
SpanReport find_spans(const ScopedSnapshot& scoped, BlobSearch& search, const SpanOptions& options);

}  // namespace stoa::git
