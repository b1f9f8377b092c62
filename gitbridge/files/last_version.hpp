// Chooses the version of a file that someone most likely wants back.
//
// The newest commit that has a file need not have its last version. Say main edits a draft into the final
// text and then deletes it, while a topic that forked before the edit goes on for another week. The topic's
// commits are the newest that have the file, but they have the draft.
//
// So the last version is the first of these that a selected commit has:
//  1. HEAD's.
//  2. One that a commit removed. If there are several, it is the one that was written last.
//  3. The one that was written last, for a file that lives only on other branches.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gitbridge/history/presence.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// The scope must outlive it, and must select at least one commit.
class LastVersions {
 public:
  /// `head` is the scope's head(). If the scope has a single tip, that takes its place, and so does the
  /// newest selected commit if HEAD is not selected.
  LastVersions(const ScopedSnapshot& scoped, std::optional<CommitId> head);

  /// Returns whether the answer for a file that these commits have depends on its removals.
  bool needs_removals(const Intervals& held) const;

  /// Returns the rank of the newest selected commit that has a file's last version. `transitions` are all at
  /// its path, where some selected commit must have it. `removals` are those of its Lifetime, and may be left
  /// out unless needs_removals().
  std::uint32_t newest_holder(const std::vector<Transition>& transitions,
                              std::span<const CommitId> removals) const;

 private:
  const ScopedSnapshot& scoped_;
  CommitId tip_;  // HEAD, or the commit in its place.
};

}  // namespace stoa::git
