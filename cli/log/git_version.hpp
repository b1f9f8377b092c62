// git log does not behave alike in all versions. These are the differences that matter to the index.
#pragma once

namespace stoa::cli {

/// Each of these runs git. Where its version leaves a doubt, the answer is true.

/// Returns whether --follow may keep a name for each commit, as it does from 2.56. Before, one name served
/// for the whole walk.
bool git_may_follow_by_commit();

/// Returns whether pathspecs may choose no commits under --no-walk, as in 2.55.
bool git_may_ignore_paths_without_walk();

}  // namespace stoa::cli
