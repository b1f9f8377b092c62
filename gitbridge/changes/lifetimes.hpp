// When lines came and went, from the commits that hold them.
//
// A line is added by a commit that holds it while no parent does, and removed by one that lacks it while a
// parent holds it. But a merge counts only if git's three-way merge would have kept the line. If a merge base
// holds it and another parent lacks it, that side removed it, and the merge only brings that in.
//
// With base B holding a line, side S dropping it and main M keeping it, S removes it and their merge does
// not. If M added the line after B and the merge lacks it, the merge removes it.
//
// So only two kinds of commit can matter: those that change the line against their first parents, and the
// merges that lack it while another parent holds it. The graph lists the latter, and has a base of nearly
// every merge, which settles most. The cost follows those commits, and no others.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/history/merge_bases.hpp"
#include "gitbridge/history/presence.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// Returns whether `parent` is the third parent of a stash, in which `git stash -u` keeps the untracked
/// files. The stash itself lacks those, but does not remove them.
bool keeps_untracked_files(const Snapshot& snapshot, CommitId stash, CommitId parent);

/// The commits that add a line and those that remove it, both newest first.
struct Lifetime {
  std::vector<CommitId> added;
  std::vector<CommitId> removed;
};

/// Finds lifetimes among the selected commits and their ancestors, or only those along first parents. Any
/// thread may use it.
class Lifetimes {
 public:
  /// The scope must outlive it.
  explicit Lifetimes(const ScopedSnapshot& scoped);

  /// Returns a lifetime for each line. Lines that are asked about together share the walks to merge bases.
  std::vector<Lifetime> of(std::span<const Presence> lines) const;

  /// Returns the commits that it covers, in date order.
  const SparseOrder& covered() const { return covered_; }
  bool covers(CommitId commit) const { return covered_.rank_of(commit, scoped_.graph()) != unranked; }

 private:
  class Batch;

  const ScopedSnapshot& scoped_;
  const SparseOrder& covered_;
  mutable std::map<CommitPair, std::vector<CommitId>> known_bases_;
  mutable std::mutex mutex_;
};

}  // namespace stoa::git
