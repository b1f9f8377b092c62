// What is known of a commit beyond its author and subject: its pull request, its links and its whole message.
#pragma once

#include <optional>
#include <string>

#include "gitbridge/history/landings.hpp"
#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/repo/forge.hpp"
#include "gitbridge/repo/object_store.hpp"

namespace stoa::git {

/// For one thread. The index must outlive it, and take in no further commits.
class CommitContext {
 public:
  explicit CommitContext(const RepositoryIndex& index);
  CommitContext(const CommitContext&) = delete;
  CommitContext& operator=(const CommitContext&) = delete;

  /// Returns the number that the commit's own message names, or else that of the merge which brought it into
  /// the first parents of HEAD, or else 0. `own` must be its details.
  std::uint32_t pull_of(CommitId commit, const CommitDetails& own);
  const std::optional<Forge>& forge() const { return forge_; }
  /// Reads a commit from the repository. Its strings are UTF-8, and its committer is named as the mailmap
  /// says. All are empty if git has pruned it.
  CommitText text_of(CommitId commit);

 private:
  const RepositoryIndex& index_;
  std::optional<Forge> forge_;
  std::optional<Landings> landings_;
  std::pair<CommitId, std::uint32_t> last_landing_ = {no_commit, 0};  // Its pull request is kept with it.
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;
};

}  // namespace stoa::git
