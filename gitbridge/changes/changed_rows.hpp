// The rows of the lines that commits added or removed. A text counts by its lines in the whole tree, so a
// line that only moves is neither.
#pragma once

#include "gitbridge/search/blob_search.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

enum class LineChange { added, removed };

/// Gives each selected commit that has more (fewer) lines with some matching text than each of its parents,
/// with all rows of that text in the files where their number rose (fell). A removed row has the first
/// parent's version. `everywhere` has the same commits as `shown` and all paths, and `search` belongs to it.
void stream_changed_rows(const ScopedSnapshot& everywhere, BlobSearch& search, const ScopedSnapshot& shown,
                         LineChange change, RowSink& sink);

}  // namespace stoa::git
