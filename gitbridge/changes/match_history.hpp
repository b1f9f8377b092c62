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
      : scoped(scope),
        search(blobs),
        census(blobs, quota, /*needs_lines=*/true),
        paths(matched_paths(scope, census, [&](BlobId blob) { return blobs.admits(blob); })),
        unfiltered_paths_(blobs.admits_all() ? std::vector<MatchedPath>() : matched_paths(scope, census)) {}

  /// Returns `paths` as they are without Query::all_match. They tell when a line came and went, which it does
  /// not do just because another line lets its file pass that filter.
  const std::vector<MatchedPath>& unfiltered_paths() const {
    return search.admits_all() ? paths : unfiltered_paths_;
  }

  const ScopedSnapshot& scoped;
  BlobSearch& search;
  BlobCensus census;
  std::vector<MatchedPath> paths;  ///< Of the versions whose matches count.

 private:
  std::vector<MatchedPath> unfiltered_paths_;
};

}  // namespace stoa::git
