// The private constants of git's diff, xdiff, on which kept_lines.cpp relies. git does not promise them, so
// tests/cli/xdiff_test.cpp checks each against the git at hand.
#pragma once

namespace stoa::git::xdiff {

/// XDL_HEUR_MIN_COST and XDL_MAX_COST_MIN in xdiff/xdiffi.c. git searches for a shortest diff from both ends,
/// and takes no short cut before it has gone this many steps from each. A step adds or deletes one line.
constexpr int exact_steps = 256;

/// XDL_KPDIS_RUN in xdiff/xprepare.c. Before that search, git gives up a frequent line that stands among
/// lines which the other file lacks, if less than one in this many of the lines around it are frequent too.
constexpr int lines_per_frequent_line = 4;

/// XDL_SIMSCAN_WINDOW in xdiff/xprepare.c. For that, git looks at no more than this many lines on each side.
constexpr int scan_window = 100;

}  // namespace stoa::git::xdiff
