// How many lines with some text a file would have after a clean merge, judged by its numbers of them alone.
//
// A clean merge applies what each side did since their base. If the base has 2 such lines, one side 3 and the
// other 1, it has 2. Where both sides add, or both remove, they may or may not have made the very same
// change, as after a cherry-pick, and git applies that once. So with 2, 3 and 3, it has 3 or 4.
//
// As in git, further parents are merged in one by one, and several bases are first merged into one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

struct CountRange {
  std::int64_t least = 0;
  std::int64_t most = 0;

  /// Returns how far a count lies above the range, or as a negative number below it.
  std::int64_t excess_of(std::int64_t count) const { return count - std::clamp(count, least, most); }
};

CountRange three_way_count(CountRange base, CountRange ours, CountRange theirs);

/// The commits that take part in a merge.
class CleanMerge {
 public:
  /// Finds the merge bases, which takes a step for each commit between the sides and their bases.
  /// `depth` counts the merges that this one is a base of.
  CleanMerge(const Graph& graph, std::vector<CommitId> sides, unsigned depth = 0);

  const std::vector<CommitId>& sides() const { return sides_; }
  /// Returns the merge bases of all steps. Unrelated histories have none.
  std::vector<CommitId> bases() const;
  /// Returns the number that the merge would have, given that of any commit.
  CountRange count(const std::function<std::int64_t(CommitId)>& count_in) const;

 private:
  std::vector<CommitId> sides_;
  std::vector<CleanMerge> bases_;  // For each side but the first, its bases with those before it.
};

}  // namespace stoa::git
