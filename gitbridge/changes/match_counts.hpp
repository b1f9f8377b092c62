// How many matches each commit has, from the commits that change that number.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/changes/carried_versions.hpp"
#include "gitbridge/changes/match_history.hpp"

namespace stoa::git {

struct MatchCount {
  CommitId commit{};
  std::uint64_t matches = 0;
  std::uint64_t files = 0;
};

class MatchCounts {
 public:
  /// The matches of the carried versions count besides those that were found. The history must outlive it.
  explicit MatchCounts(const MatchHistory& history, std::span<const CarriedVersion> carried = {});

  /// Returns the numbers of any commit, selected or not.
  MatchCount in(CommitId commit) const;
  /// Returns the commits that have any match, selected or not.
  const Intervals& holders() const { return files_.covered(); }
  /// Returns the commits in which a number differs from their first parent's.
  std::vector<CommitId> changes() const;
  /// Returns the selected commits along the first parents of `tip` at which the number of matches changes,
  /// oldest first.
  std::vector<MatchCount> trend(CommitId tip) const;

 private:
  struct Step {
    CommitId commit{};
    std::int64_t matches = 0;
    std::int64_t files = 0;
  };

  const ScopedSnapshot& scoped_;
  std::vector<Step> steps_;  // One for each commit.
  Sums matches_;
  Sums files_;
};

}  // namespace stoa::git
