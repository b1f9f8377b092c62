// The few commits that git's pickaxe could print, so that git need look at no others.
//
// A pickaxe tells the collector which changes to files may matter to it, and which versions it could not
// search. The collector knows what is the same for every pickaxe: which commits git compares, which merges
// differ from a later parent, which commits only move files, and which git cannot read in a partial clone.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gitbridge/changes/file_changes.hpp"
#include "gitbridge/pickaxe/tree_sums.hpp"

namespace stoa::git {

/// The options of git log under which more commits can differ.
struct DiffOptions {
  bool merges = false;         ///< Merges are compared with their first parents.
  bool other_parents = false;  ///< Merges are compared with their other parents too.
  bool copies = false;         ///< git looks for copies or rewrites, so it may pair any two changed files.
  bool copies_harder = false;  ///< It also pairs a new file with any that the commit leaves unchanged.
  bool binary = false;         ///< Binary files are compared as text.
};

/// A candidate that git may yet pass over, with what decides that. It holds only without pathspecs, and for
/// git's default way to compare.
struct UnsureCommit {
  enum class Kind {
    root,           ///< It counts if git shows what a root commit adds.
    exact_renames,  ///< Files only move unchanged, so it counts unless git looks for renames.
    renames,        ///< It counts unless each file of `gains` is half of a rename whose gains cancel.
    edits,          ///< It counts if one of the files of `edited` does. They stay at their paths.
    other,          ///< Only git's pickaxe can tell, as for a merge or a version that was not searched.
  };

  CommitId commit{};
  Kind kind = Kind::other;
  /// For `renames`: the matches that each added or deleted file brings, by its path. A loss is negative.
  std::map<std::string, std::int64_t, std::less<>> gains;
  std::vector<std::string> edited;
};

struct PickaxeCandidates {
  std::vector<CommitId> commits;     ///< Sorted by id. They include every commit that git would print.
  std::vector<UnsureCommit> unsure;  ///< Those of `commits` that git may pass over.
  std::vector<CommitId> unreadable;  ///< Further candidates, left out as the clone lacks their files.
};

/// A change to a file that has a match before it or after it.
struct MatchedChange {
  PathId path{};
  FileChange change;
  std::int64_t gain = 0;  ///< The matches after it less those before, if the pickaxe counts them.
};

/// All that a pickaxe has reported of one commit, against its first parent.
struct CommitChanges {
  std::vector<MatchedChange> files;
  std::vector<Transition> unsearched;
  /// Whether it may differ in more than these, as a merge may from a later parent.
  bool is_incomplete = false;

  /// Returns whether `files` holds every change that can matter.
  bool is_fully_known() const { return unsearched.empty() && !is_incomplete; }
};

/// Gathers the candidates of one search, on one thread. The scope must outlive it.
class CandidateCollector {
 public:
  /// Returns nothing if git is sure to print the commit.
  using Judge = std::function<std::optional<UnsureCommit>(CommitId, const CommitChanges&)>;

  CandidateCollector(const ScopedSnapshot& scoped, DiffOptions options);

  /// Returns whether the commit is selected, and git compares it with a parent or with the empty tree.
  bool is_compared(CommitId commit) const;

  /// Notes how a change alters the tree, which tells the merges that differ from a later parent. Call it for
  /// every commit, compared or not. Two versions of a file must have different fingerprints if the pickaxe
  /// can tell them apart.
  void track(const MatchedChange& file,
             const std::function<std::uint64_t(const BlobCensus::Entry&)>& fingerprint);
  /// Makes the change's commit a candidate, if it is compared.
  void add(const MatchedChange& file);
  /// Tracks the coming or going of a version that was not searched, and makes its commit a candidate.
  void add_unsearched(const Transition& transition);
  /// Does the same for each change to a submodule, whose content is to git one line with a commit's id.
  /// Returns false if the index cannot name all of those changes.
  bool add_submodules();
  /// Makes a commit a candidate whatever its files are known to hold.
  void add_unexplained(CommitId commit);

  /// Returns the paths of the changes that were given to add(), each perhaps many times.
  std::vector<PathId> changed_paths() const;

  /// Returns what decides a commit of which only the kinds of its changes are known.
  UnsureCommit classify(CommitId commit, const CommitChanges& changes) const;
  /// Asks `judge` about each candidate that git can read, and returns them all. Call it once, at the end.
  PickaxeCandidates finish(const Judge& judge);

 private:
  void add_possible_copies();

  const ScopedSnapshot& scoped_;
  DiffOptions options_;
  std::optional<TreeSums> sums_;  // Only where the options need them.
  std::map<CommitId, CommitChanges> commits_;
};

/// Tells the commits that git cannot compare, as a partial clone lacks their objects. The scope must outlive
/// it.
class MissingObjects {
 public:
  explicit MissingObjects(const ScopedSnapshot& scoped);

  /// Returns whether the commit changes a missing folder, or a missing file at a path of the scope.
  bool are_needed_by(CommitId commit) const;

 private:
  const ScopedSnapshot& scoped_;
  std::vector<CommitId> lacking_trees_;  // Sorted.
};

}  // namespace stoa::git
