// The commits that `git log -S` could print for a plain snippet. The index counts occurrences as git does, so
// it is sure of most of them.
#pragma once

#include <optional>
#include <string>

#include "gitbridge/pickaxe/candidates.hpp"

namespace stoa::git {

/// Returns the commits of the scope in which some path gains or loses occurrences of these exact bytes. A
/// version that was not searched counts only if another version at its path holds them. Returns nothing if
/// they may lie in a submodule's line, and the index is too old to tell when that changes.
std::optional<PickaxeCandidates> snippet_candidates(const ScopedSnapshot& scoped, const std::string& snippet,
                                                    DiffOptions options);

}  // namespace stoa::git
