// The rows of the lines that commits added or removed. A text counts by its lines in the whole tree, so a
// line that only moves is neither.
#pragma once

#include "gitbridge/search/blob_search.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

enum class LineChange { added, removed };

/// Gives the sink each selected commit whose tree has more (fewer) lines with some matching text than its
/// parent's, with all rows of that text in the files where their number rose (fell). A merge is compared with
/// a clean merge of its parents. A removed row has the version of a parent that had the line. `everywhere`
/// must have the same commits as `shown` and all paths, and `search` must belong to it.
void stream_changed_rows(const ScopedSnapshot& everywhere, BlobSearch& search, const ScopedSnapshot& shown,
                         LineChange change, RowSink& sink);

}  // namespace stoa::git
