// A search takes three steps: git says which commits are meant, the index takes in those that it lacks, and
// then a snapshot that no longer changes is searched. This is the first step.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gitbridge/history/history.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/repo/repository.hpp"
#include "gitbridge/scope/pathspec.hpp"
#include "gitbridge/scope/query.hpp"

namespace stoa::git {

/// A Scope in which every name has become a commit.
struct ResolvedScope {
  Pathspec paths;
  bool from_refs = false;  ///< The walk starts at all refs, which the index knows, and not at `included`.
  std::vector<ObjectId> included;
  std::vector<ObjectId> excluded;
  bool first_parent = false;
  /// The filters that are left to the index. The dates are in seconds since 1970.
  std::vector<std::string> authors;
  std::optional<std::int64_t> since;
  std::optional<std::int64_t> until;
  /// The commits in date order, where git had to choose them: for --no-walk and --grep, and for --since
  /// beside a range.
  std::optional<std::vector<ObjectId>> listed;
  /// The names among the revisions that fit several refs, such as a tag and a branch. git chose one.
  std::vector<std::string> ambiguous_names;

  /// Returns the commits that the index must hold, with their history.
  std::vector<ObjectId> needed() const;
  /// Returns the commits between the ends, as `git log` lists them with these options. Throws Error
  /// (bad_revision).
  std::vector<ObjectId> list_with_git(const Arguments& options) const;
};

/// Parses pathspecs for the scope's repository. In a submodule they count from the superproject. Throws Error
/// (usage).
Pathspec pathspec_for(const std::vector<std::string>& specs, const Scope& scope,
                      const Repository& repository);

/// Turns the scope's names into commits, and parses its pathspecs. `known` spares a run of git for the
/// commits that it holds. Throws Error (bad_revision, or usage for a pathspec).
/// `tips` are those of all refs, if they are known.
ResolvedScope resolve(const Scope& scope, const Repository& repository, const History& known,
                      const std::optional<std::vector<CommitId>>& tips = std::nullopt);

/// Returns the time that git reads from a date, in any form that its --since and --until take.
std::int64_t time_of(const std::string& date);

/// Returns the names that git calls ambiguous in its messages, each once.
std::vector<std::string> ambiguous_names_in(std::string_view errors);

/// Throws Error (bad_revision) if one of the words names a tree or a blob, which git log would pass over.
void refuse_trees_and_blobs(const std::vector<std::string>& revisions);

}  // namespace stoa::git
