#pragma once

#include <cstdint>
#include <list>
#include <span>
#include <vector>

#include "gitbridge/changes/file_changes.hpp"

namespace stoa::git {

/// The one pass from which spans, stories, counts and changed lines all come: every matching version, and
/// what commits did to them. Commits outside the selection count too, as they say where a line came from.
///
/// With Detail::counts it may read no line at first. That is enough to say which commits and refs have a
/// match, and to put the paths in order. A screen then needs the lines of only a few.
class MatchHistory {
 public:
  /// The scope and the search must outlive it.
  MatchHistory(const ScopedSnapshot& scope, BlobSearch& blobs, BlobCensus::Detail detail,
               Quota quota = {.per_line = 1, .counts_rest = true});

  /// Returns `paths` as they are without Query::all_match. They tell when a line came and went, which it does
  /// not do just because another line lets its file pass that filter.
  const std::vector<MatchedPath>& unfiltered_paths() const {
    return search.admits_all() ? paths : unfiltered_paths_;
  }

  /// Returns one of its paths with versions that all have findings, and with the changes to those. It lives
  /// as long as the history. Unless has_lines() holds for the path, no other thread may use the history
  /// meanwhile.
  const MatchedPath& with_lines(const MatchedPath& path) const;
  /// Does the work of with_lines() for several paths at once, on all cores.
  void read_lines(std::span<const MatchedPath* const> wanted) const;
  bool has_lines(const MatchedPath& path) const {
    return census.has_lines() || lined_[index_of(path)] != nullptr;
  }

  const ScopedSnapshot& scoped;
  BlobSearch& search;
  BlobCensus census;
  std::vector<MatchedPath> paths;  ///< They have the versions whose matches count.

 private:
  std::size_t index_of(const MatchedPath& path) const {
    return static_cast<std::size_t>(&path - paths.data());
  }

  std::vector<MatchedPath> unfiltered_paths_;
  mutable std::list<BlobCensus> line_censuses_;
  mutable std::list<MatchedPath> lined_paths_;
  mutable std::vector<const MatchedPath*> lined_;  // For each of `paths`, it has null until that is read.
};

}  // namespace stoa::git
