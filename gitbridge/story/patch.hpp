// What an event did to its lines, as a unified diff of just those.
#pragma once

#include <string>

#include "gitbridge/story/story.hpp"

namespace stoa::git {

/// Returns the hunks in UTF-8, with the line numbers of the files, and no header that names those. It is
/// empty for lines that only move.
std::string patch_of(const StoryEvent& event, FileReader& reader);

}  // namespace stoa::git
