// Whether git's diff of two files is sure to leave some lines alone. `git log -G` looks at the lines that it
// does not, so a line that only moves counts there, though both files have it.
//
// git sets aside the lines that both files start and end with. It may also drop a few frequent lines that
// stand among many new ones. Of the rest it keeps as many as their order allows, unless the diff has hundreds
// of lines: then it takes short cuts, and nothing is sure.
//
// So count the lines that both files have, in any order, and take away those that can be kept in order
// without any that git may drop. What is left is the *slack*: git gives up no more lines than that. As a rule
// it is none, or a few braces. In a range of lines that the files share, take the lines that each has just
// once. git keeps one of the first slack + 1 of them, and one of the last, and so all between those.
//
// If a function of 9 lines moves past 100 others, the slack is 9, and 80 of the others are sure.
#pragma once

#include <string_view>

#include <stoa/matcher.hpp>

namespace stoa::git {

/// Returns true if git's diff is sure to show no line on which the matcher finds something. After false, git
/// may still keep them all. The matcher must match within lines, and both files must have each matching line
/// equally often.
bool diff_keeps_matching_lines(std::string_view before, std::string_view after, const Matcher& matcher);

}  // namespace stoa::git
