// Which lines of two files are the same but for white space, by Cohen's patience diff: lines that each side
// has once are paired first, as many as keep their order, and then the gaps between them in turn. Unlike a
// shortest diff, it does not pair the braces of a new function with those of an old one.
#pragma once

#include <array>
#include <vector>

#include "gitbridge/diff/file_lines.hpp"
#include "gitbridge/history/intervals.hpp"

namespace stoa::git {

/// Lines of two files that stand in the same place, of which either may be none. It is indexed by Side.
using LineBlock = std::array<Interval, 2>;

/// Compares some lines of two files, and appends the blocks of those that have no partner, in order.
void diff_lines(const FileLines& before, const FileLines& after, const LineBlock& compared,
                std::vector<LineBlock>& changes);

}  // namespace stoa::git
