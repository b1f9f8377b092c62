// The changes that `git log -G` is sure to print, so that git need not compare their files. One is sure if it
// changes how often a text file has some line, and that line matches in any locale.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "dialects/posix_syntax.hpp"
#include "gitbridge/changes/file_changes.hpp"

namespace stoa::git {

/// What the attribute `diff` says of some paths. git log takes it from the work tree, for all commits.
class DiffAttributes {
 public:
  /// Asks git about the paths. Throws Error (git).
  DiffAttributes(const ScopedSnapshot& scoped, std::vector<PathId> paths);

  /// These return whether git may compare a binary file there as text, and a text file as binary. Both are
  /// true for a path of which nothing is known.
  bool may_force_text(PathId path) const { return is_unknown(path) || values_.at(path) == "set"; }
  bool may_force_binary(PathId path) const { return is_unknown(path) || values_.at(path) == "unset"; }

 private:
  bool is_unknown(PathId path) const { return drivers_decide_ || !values_.contains(path); }

  std::map<PathId, std::string> values_;
  bool drivers_decide_ = false;  // Some diff driver sets `binary`, so the attribute alone does not tell.
};

/// Tells the changes that -G is sure to print. It serves one thread, and all that it is given must outlive
/// it.
class SureChanges {
 public:
  SureChanges(const ScopedSnapshot& scoped, const DiffAttributes& attributes, const std::string& expression,
              bool ignore_case);

  /// Returns true if git's diff of the change is sure to show a matching line, and false if that is unknown.
  /// The answer does not hold where git looks for copies or rewrites.
  bool shows_in_diff(PathId path, const FileChange& change);

 private:
  bool is_text_to_git(BlobId blob) const;
  bool compares_as_it_is(PathId path, CommitId commit) const;
  bool surely_matches(const MatchDetails& line);

  const ScopedSnapshot& scoped_;
  const DiffAttributes& attributes_;
  PosixProgram program_;
  bool is_ascii_;
  // git takes a larger version for binary, or the search passed over it, though the index may still hold it.
  std::uint64_t largest_text_;
  std::unordered_map<std::uint64_t, bool> known_lines_;
};

}  // namespace stoa::git
