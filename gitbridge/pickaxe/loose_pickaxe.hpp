// The commits that `git log -G` could print, or `-S` with an expression or without regard to case. The index
// names too many, never too few, and git tells them apart.
#pragma once

#include <optional>
#include <string>

#include "gitbridge/pickaxe/log.hpp"

namespace stoa::git {

struct LoosePickaxe {
  std::string expression;  ///< In POSIX's extended syntax.
  bool ignore_case = false;
  bool in_diffs = false;  ///< As -G asks. Otherwise the number of matches must change.
};

/// Unlike those of a snippet, they include the commits that change what the index
/// does not search. Nothing if the expression is not understood, or matches so much that git alone is as
/// quick.
std::optional<PickaxeCandidates> loose_candidates(const ScopedSnapshot& scoped, const LoosePickaxe& pickaxe,
                                                  LogReach reach);

}  // namespace stoa::git
