// Finds a function by its name in the versions that a file has had.
#pragma once

#include <string_view>
#include <vector>

#include "gitbridge/lineage/tracker.hpp"

namespace stoa::git {

/// Returns a place for each distinct first line that a function of this name has had in a file, newest first.
/// The names that the file had before count too. Places that `tip` descends from are returned alone, if there
/// are any.
std::vector<LinePlace> former_functions(Tracker& tracker, PathId path, std::string_view name, CommitId tip);

}  // namespace stoa::git
