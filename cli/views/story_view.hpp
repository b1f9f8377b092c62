#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "cli/output/context.hpp"
#include "gitbridge/story/story.hpp"

namespace stoa::cli {

struct StoryLayout {
  bool collapses = false;  ///< Long runs of edits, and what happened on other branches, are only counted.
  bool show_errors = false;
  bool shows_bodies = false;  ///< Each event has the body of its commit's message.
};

/// Returns a story as a person reads it: its last path and text, and then its events.
std::string story_view(const git::Story& story, const Surroundings& surroundings, StoryLayout layout,
                       const Appearance& appearance);

}  // namespace stoa::cli
