// The answers that come before any story. None of them is a judgement.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gitbridge/changes/match_counts.hpp"
#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

struct RefMatches {
  std::string name;
  CommitId commit{};
  std::uint64_t matches = 0;
};

struct RefChoice {
  /// Each is --tags, --branches, --remotes or --all, with any pattern, or an --exclude for the next of those.
  /// None stands for all refs.
  std::vector<std::string> options;
  bool stashes = false;   ///< Each of them, with its untracked files. The index must hold them.
  bool selected = false;  ///< Only those whose commits are.
};

/// Returns the chosen refs with their numbers of matches, in the order of their versions. Those without a
/// match are listed too.
std::vector<RefMatches> count_in_refs(const RepositoryIndex& index, const MatchHistory& history,
                                      const MatchCounts& counts, const RefChoice& choice);

/// Returns a match of the oldest selected commit that has one: in the files of the first role, the one that
/// is likeliest to be a declaration.
std::optional<ShownLine> first_match(const MatchHistory& history, const MatchCounts& counts);

struct Overview {
  ShownLine first;
  bool first_is_new = false;  ///< No parent of its commit has a match. Otherwise that is not selected.
  /// If HEAD has none: the newest commit that took the last match away, of HEAD's history if any there did.
  std::optional<CommitId> last_removal;
  MatchCount in_head;
  std::vector<RefMatches> refs;  ///< All tags, branches and stashes, as above.
};

/// Returns nothing if no selected commit has a match.
std::optional<Overview> overview_of(const RepositoryIndex& index, const MatchHistory& history, bool stashes);

}  // namespace stoa::git
