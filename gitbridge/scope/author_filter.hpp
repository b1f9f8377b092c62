// --author, without a walk by git.
//
// Whether a commit passes depends only on its author's name and address, and a history has far fewer authors
// than commits. So the index groups the commits by author, and git judges one commit of each group. The
// mailmap, the dialect of the expressions and the locale thus count exactly as in git log. Authors that lack
// a word of a plain pattern are not even put to git.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/repo/repository.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// Erases the commits whose authors fit none of the patterns. git must still have all of the commits. It
/// reads the stored details of each. Throws Error (bad_revision) for a pattern that git refuses.
void keep_by_authors(std::vector<CommitId>& commits, const std::vector<std::string>& patterns,
                     const Repository& repository, const Snapshot& snapshot);

}  // namespace stoa::git
