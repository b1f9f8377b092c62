// What is reported of the life of a line.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "gitbridge/diff/file_reader.hpp"
#include "gitbridge/overview/releases.hpp"

namespace stoa::git {

struct StoryEvent {
  enum class Kind { added, moved, reformatted, edited, removed };

  Kind kind = Kind::added;
  CommitId commit{};
  ShownLine line;  ///< After the event, or in a parent of a removal.
  /// What it was before it was added, or became when it was removed, if an edit did that.
  std::optional<ShownLine> beyond;
  bool is_copy = false;              ///< The line that it moved from goes its own way.
  bool is_shared = false;            ///< It happened to the line of which this one is a later copy.
  LinePlace place;                   ///< These are all the lines of `line`.
  std::optional<LinePlace> earlier;  ///< They are the same before a commit that changed or moved them.
  std::optional<std::string> patch;  ///< It is set by whoever wants one.
  bool leads_to_head = false;        ///< HEAD descends from the commit.
};

inline std::string_view name_of(StoryEvent::Kind kind) {
  constexpr std::array<std::string_view, 5> names = {"added", "moved", "reformatted", "edited", "removed"};
  return names.at(static_cast<std::size_t>(kind));
}

struct Story {
  std::vector<StoryEvent> events;  ///< At least one, parents first.
  bool in_head = false;
  ShownLine latest;  ///< In HEAD, or else as its last event has it.
  std::uint32_t latest_lines = 1;
  bool is_of_passage = false;  ///< It is the story of a range or a function.
  /// Without refs/tags/. They are empty if no tagged commit holds the line.
  std::string first_tag;
  std::string last_tag;
  std::vector<ReleaseRange> releases;  ///< These are all the tags that hold it.

  /// Where equal lines are only counted: how many more have a text of this one, and how many of those HEAD
  /// has.
  std::uint64_t equal_lines = 0;
  std::uint64_t equal_files = 0;
  std::uint64_t equal_files_in_head = 0;
  /// Where there are too many lines to count them: no later line with a text of this one begins a story.
  bool ends_equal_lines = false;
};

}  // namespace stoa::git
