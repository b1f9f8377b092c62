// From a blob to every commit and path that holds it, without a row for each commit and file.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gitbridge/query/pathspec.hpp"
#include "gitbridge/query/selection.hpp"

namespace stoa::git {

/// A blob at a path, and the places of the commits that have it there.
struct Holding {
  BlobId blob{};
  PathId path{};
  std::vector<Interval> places;  ///< Sorted, apart, and at least one.
};

/// The commits and paths that a search covers. The index must outlive it.
class Area {
 public:
  Area(Index& index, const Scope& scope);

  const Snapshot& snapshot() const { return snapshot_; }
  const Selection& selection() const { return selection_; }

  bool has_path(PathId path) const;
  /// At the paths of the area, whether its commits are selected or not.
  std::vector<Holding> holdings_of(BlobId blob) const;
  /// The same for all blobs that pass a test.
  std::vector<Holding> all_holdings(const std::function<bool(BlobId)>& is_wanted) const;
  /// Of those, the ones that a commit has, with only its place.
  std::vector<Holding> holdings_in(CommitId commit, const std::function<bool(BlobId)>& is_wanted) const;
  /// Whether a selected commit has the blob at a path of the area.
  bool holds(BlobId blob) const;
  /// The same, or else true where it costs more to find out than it can save.
  bool may_hold(BlobId blob) const;
  /// Likewise, whether any commit has it at a path of the area.
  bool may_have_held(BlobId blob) const;

 private:
  bool is_read_from_git(BlobId blob) const { return !snapshot_.state.blobs()[raw(blob)].is_indexed(); }
  void append_holdings(std::span<const Event> events, std::vector<Holding>& holdings) const;

  Pathspec pathspec_;
  Selection selection_;
  const Snapshot& snapshot_;
  mutable std::unordered_map<PathId, bool> known_paths_;
};

/// Answers which holdings a commit has.
class HoldingMap {
 public:
  /// Sorts the holdings by path, so that their numbers are in the order of printing.
  HoldingMap(std::vector<Holding> holdings, const History& history);

  const std::vector<Holding>& holdings() const { return holdings_; }
  /// The ranks of the selected commits that have any, in order.
  std::vector<std::uint32_t> ranks(const Selection& selection) const;
  /// The numbers of those at a place, in order, in time proportional to how many there are.
  void holdings_at(std::uint32_t place, std::vector<std::uint32_t>& numbers) const;

 private:
  struct Entry {
    Interval places;
    std::uint32_t holding = 0;
  };
  /// All entries that overlap the places from `begin` to the next bucket's, by holding.
  struct Bucket {
    std::uint32_t begin = 0;
    std::vector<Entry> entries;
  };

  void fill_buckets(std::vector<Entry> entries);

  std::vector<Holding> holdings_;
  std::vector<Interval> covered_;
  std::vector<Bucket> buckets_;
};

}  // namespace stoa::git
