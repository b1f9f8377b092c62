#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/changes/file_changes.hpp"

namespace stoa::git {

/// The one pass from which spans, stories, counts and changed lines all come: every matching version, and
/// what commits did to them. Commits outside the selection count too, as they say where a line came from.
struct MatchHistory {
  /// The scope and the search must outlive it.
  MatchHistory(const ScopedSnapshot& scope, BlobSearch& blobs,
               Quota quota = {.per_line = 1, .counts_rest = true})
      : scoped(scope), search(blobs), census(blobs, quota, true), paths(matched_paths(scope, census)) {}

  const ScopedSnapshot& scoped;
  BlobSearch& search;
  BlobCensus census;
  std::vector<MatchedPath> paths;
};

}  // namespace stoa::git
