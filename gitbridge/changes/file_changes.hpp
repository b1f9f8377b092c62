// What commits did to the matches of each file, against their first parents. Spans and `log` both start here.
//
// A commit that edits a file takes one blob away and brings another. As a rule both have the same matches,
// and the two transitions cancel. What is left is the list of changes, and all further work follows that.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "gitbridge/search/blob_census.hpp"

namespace stoa::git {

/// What one commit does to the matching version at a path.
struct FileChange {
  CommitId commit{};
  Transition::Kind kind{};
  /// Each is null for a version without matches, or for none.
  const BlobCensus::Entry* before = nullptr;
  const BlobCensus::Entry* after = nullptr;

  /// Returns whether the matches may differ, or their lines if the versions have findings.
  bool is_change() const { return before == nullptr || after == nullptr || before->origin != after->origin; }
  std::uint64_t matches_before() const { return before != nullptr ? before->matches : 0; }
  std::uint64_t matches_after() const { return after != nullptr ? after->matches : 0; }
  const Findings* findings_before() const { return before != nullptr ? before->findings : nullptr; }
  const Findings* findings_after() const { return after != nullptr ? after->findings : nullptr; }
};

/// The comings and goings of the matching versions at one path.
class MatchedPath {
 public:
  /// `changes` must be sorted by commit. The census must outlive the path. With `admitted_only`, a version
  /// that Query::all_match leaves out is taken to have no match.
  MatchedPath(const BlobCensus& census, PathId path, bool admitted_only, std::vector<FileChange> changes)
      : census_(&census), path_(path), admitted_only_(admitted_only), changes_(std::move(changes)) {}

  PathId path() const { return path_; }
  /// Returns the census that its versions are entries of.
  const BlobCensus& census() const { return *census_; }

  /// Returns those of all_changes() that pass FileChange::is_change().
  const std::vector<FileChange>& changes() const { return changes_; }
  /// Returns that commit's among them, or null.
  const FileChange* change_in(CommitId commit) const;

  /// Returns the matching versions that ever stood at the path. It takes a step for each blob there.
  std::vector<const BlobCensus::Entry*> versions() const;
  /// Returns a change for each commit that brings or takes any of those, sorted by commit.
  std::vector<FileChange> all_changes() const;

 private:
  const BlobCensus* census_;
  PathId path_;
  bool admitted_only_;
  std::vector<FileChange> changes_;
};

struct PathChoice {
  bool admitted_only = false;    ///< It means the same as for a MatchedPath.
  std::span<const PathId> only;  ///< If there are any, which must be sorted, all other paths are left out.
};

/// Returns the paths of the scope that ever had a match, whether their commits are selected or not, sorted by
/// id. The census must outlive them.
std::vector<MatchedPath> matched_paths(const BlobCensus& census, const PathChoice& choice = {});

/// Returns a path among those that matched_paths() gave, or null.
const MatchedPath* find_path(std::span<const MatchedPath> paths, PathId path);

}  // namespace stoa::git
