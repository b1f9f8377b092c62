// The commits that `git log -G` could print, or `-S` with an expression or without regard to case. The index
// names too many, never too few, and git tells them apart.
#pragma once

#include <optional>
#include <string>

#include "gitbridge/pickaxe/candidates.hpp"

namespace stoa::git {

struct RegexPickaxe {
  std::string expression;  ///< In POSIX's extended syntax.
  bool ignore_case = false;
  /// Whether a line of the diff must match, as for -G. Otherwise the number of matches must change.
  bool in_diffs = false;
};

/// Returns the candidates, which also include the commits that change what the index does not search. Returns
/// nothing if the expression is not understood, or matches so much that git alone is as quick.
std::optional<PickaxeCandidates> regex_candidates(const ScopedSnapshot& scoped, const RegexPickaxe& pickaxe,
                                                  DiffOptions options);

}  // namespace stoa::git
