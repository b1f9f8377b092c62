#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/scratch_repo.hpp"

namespace stoa::test {

/// Edits, merges, renames, copies, deletions and reverts over so few words that most text repeats.
/// Commit k is on a branch of its own, "b" and k. A seed gives the same history on every machine.
PlannedHistory random_history(std::uint32_t seed, std::size_t commits);

/// The files of each commit, by their paths.
using Tree = std::map<std::string, std::string>;
std::vector<Tree> trees_of(const PlannedHistory& history);

/// Pieces of the history's files, from a few bytes to many lines long. None starts or ends with a line break.
std::vector<std::string> random_snippets(std::uint32_t seed, const PlannedHistory& history,
                                         std::size_t count);

}  // namespace stoa::test
