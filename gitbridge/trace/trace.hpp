#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/history/commit.hpp"

namespace stoa::git {

class ScopedSnapshot;

/// A stretch of a traced text, and the oldest place that holds it.
struct TracedStretch {
  std::uint32_t query_offset = 0;
  std::uint32_t length = 0;  ///< In the traced text.
  CommitId commit{};
  std::string path;
  std::uint32_t offset = 0;
  std::uint32_t line = 0;  ///< From 1.
  /// Where each of its lines starts there, if they need not follow one another.
  std::vector<std::uint32_t> lines;
};

/// Returns the stretches of `text` that occur in the scope and lie inside no longer one, by query_offset. A
/// line break matches LF or CRLF, and counts as one byte toward `min_length`. Throws Error (usage or limit)
/// if that is below 4, or the text is longer than 4 MiB.
std::vector<TracedStretch> trace(const ScopedSnapshot& scoped, std::string_view text,
                                 std::uint32_t min_length);

/// Throws the errors of trace() for a bad text or length, without searching.
void check_trace(std::string_view text, std::uint32_t min_length);

}  // namespace stoa::git
