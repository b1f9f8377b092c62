// Rows come newest commit first, but the tree reports parents before children. So as a rule all hits are
// found first and kept. Past a budget only the fact that a blob matches is kept, and it is read again when
// its turn comes. A very common snippet would keep the user waiting for that, while nearly every file has
// rows to show. So its search starts by reading the newest files, and turns to the tree when that stops
// paying. So does a search for only a screen of rows, even if its snippet is far less common.
#pragma once

#include "gitbridge/scope/scoped_snapshot.hpp"
#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// When to read files and when to ask the tree, and how much to keep. Tests vary it to reach every path.
struct RowBudget {
  /// A snippet with more candidates than this is very common.
  std::uint64_t many_candidates = 20'000;
  /// Files are read for as long as they add up to less than this, and so much more for each candidate that
  /// the tree would have to follow, and for each row that they gave.
  std::uint64_t read_bytes = 0;
  std::uint64_t read_bytes_per_candidate = 50;
  std::uint64_t read_bytes_per_row = 2000;
  /// With a limit of this many rows, the next two stand for their like above.
  std::uint64_t few_rows = 200;
  std::uint64_t many_candidates_for_few_rows = 1000;
  std::uint64_t read_bytes_per_candidate_for_few_rows = 2000;
  /// Of a very common snippet, the hits in a larger blob are not kept.
  std::size_t large_blob = std::size_t{2} << 20;
  /// A sink that takes parts gets about this many occurrences of a file at a time.
  std::size_t occurrences_in_part = 200'000;
  /// The memory for the hits that the tree reports, and for the rows that are kept for later commits.
  std::size_t hit_bytes = std::size_t{128} << 20;
  std::size_t row_bytes = std::size_t{80} << 20;
};

/// Gives the sink every occurrence in the scope, until it stops. `search` must belong to `scoped`.
void stream_rows(const ScopedSnapshot& scoped, BlobSearch& search, RowSink& sink,
                 const RowBudget& budget = {});

}  // namespace stoa::git
