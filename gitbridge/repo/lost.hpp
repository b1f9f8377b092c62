// The commits that lie among the objects though no ref reaches them: dropped stashes, and what a rebase or a
// reset left behind. They stay until git prunes them.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

struct LostCommits {
  std::vector<ObjectId> tips;  ///< They reach all the others. Sorted.
  std::uint64_t broken = 0;    ///< Those left out, as they or some of their ancestors cannot be read.
};

/// Finds the lost commits, for which git must list every object. Throws Error (git).
LostCommits find_lost_commits(const Repository& repository);

}  // namespace stoa::git
