// What commits did to the matches of each file, against their first parents. Spans and `log` both start here.
//
// A commit that edits a file takes one blob away and brings another. As a rule both have the same findings,
// and the two transitions cancel. What is left is the list of changes, and all further work follows that.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/search/blob_census.hpp"

namespace stoa::git {

/// What one commit does to the matching version at a path.
struct FileChange {
  CommitId commit{};
  /// Null for a version without matches, or for none.
  const BlobCensus::Entry* before = nullptr;
  const BlobCensus::Entry* after = nullptr;
  Transition::Kind kind{};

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
  /// A commit brings a matching version to the path, or takes it away.
  struct VersionTransition {
    CommitId commit;
    bool arrives;
    Transition::Kind kind;
    const BlobCensus::Entry* entry;
  };

  PathId path() const { return path_; }
  /// Returns the census that its versions are entries of.
  const BlobCensus& census() const { return *census_; }
  /// Returns them sorted by commit.
  const std::vector<VersionTransition>& transitions() const { return transitions_; }

  /// Returns a change for each commit that has a transition, sorted by commit.
  std::vector<FileChange> all_changes() const;
  /// Returns those of all_changes() that pass FileChange::is_change().
  const std::vector<FileChange>& changes() const { return changes_; }
  /// Returns that commit's among them, or null.
  const FileChange* change_in(CommitId commit) const;

 private:
  friend class PathSorter;
  friend std::vector<MatchedPath> paths_in(const BlobCensus& census,
                                           std::span<const MatchedPath* const> paths);

  template <class Test>
  std::vector<FileChange> changes_that(Test test) const;

  void find_changes();

  const BlobCensus* census_ = nullptr;
  PathId path_{};
  std::vector<VersionTransition> transitions_;
  std::vector<FileChange> changes_;
};

/// Returns the paths of the scope that ever had a match, whether their commits are selected or not. With a
/// test, only the blobs that pass it count; any thread may call that. The census must outlive the paths.
std::vector<MatchedPath> matched_paths(const ScopedSnapshot& scoped, const BlobCensus& census,
                                       const std::function<bool(BlobId)>& counts = {});

/// Returns some paths again, in their order, with the versions of another census of their blobs.
std::vector<MatchedPath> paths_in(const BlobCensus& census, std::span<const MatchedPath* const> paths);

}  // namespace stoa::git
