// From the stretches of a traced text to its lines, and to where those were born.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "gitbridge/story/story.hpp"
#include "gitbridge/trace/trace.hpp"

namespace stoa::git {

struct TracedLine {
  /// Offsets in the whole text.
  struct Core {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  std::size_t start = 0;
  std::string_view text;                  ///< Without its line end.
  const TracedStretch* origin = nullptr;  ///< The stretch that holds the most of it.
  std::size_t held = 0;                   ///< How many bytes of its core that holds.
  std::uint32_t origin_line = 0;
  std::optional<ShownLine> birth;

  /// Returns what counts of the line: all between its indentation and trailing space, or else its line break.
  Core core() const;
  bool is_blank() const { return text.find_first_not_of(" \t") == std::string_view::npos; }
  bool whole() const { return held == core().end - core().begin; }
};

/// Returns all lines of the text, each with the stretch that holds the most of it. The text and the stretches
/// must outlive them.
std::vector<TracedLine> traced_lines(std::string_view text, std::span<const TracedStretch> stretches);

/// Sets the birth of each line that has an origin. Blank lines lose theirs.
void find_births(const ScopedSnapshot& scoped, std::vector<TracedLine>& lines);

}  // namespace stoa::git
