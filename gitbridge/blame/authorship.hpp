// Which commits wrote the lines of many files.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "gitbridge/blame/blame.hpp"

namespace stoa::git {

struct LineCounts {
  std::unordered_map<CommitId, std::uint64_t> by_commit;
  std::uint64_t files = 0;
  std::uint64_t unread_files = 0;  ///< They are binary, too large, missing or in LFS.
};

/// Blames every file that a commit has at the paths of the scope, on all cores. Blank lines do not count.
LineCounts count_lines_by_commit(const ScopedSnapshot& scoped, CommitId commit, const BlameRules& rules);

}  // namespace stoa::git
