// The lines around a match, for -A, -B and -C.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/query/search.hpp"

namespace stoa::cli {

struct Context {
  std::uint32_t before = 0;
  std::uint32_t after = 0;

  bool wanted() const { return before > 0 || after > 0; }
};

/// The lines that lie directly before and after the one on which a match starts.
struct Surroundings {
  std::vector<git::TextLine> before;
  std::vector<git::TextLine> after;
};

/// Indexes into a blob's lines: [first, end).
struct LineRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// Returns the lines to show for an occurrence, its own among them. The context after it counts from the line
/// on which it ends. `lines` must be all those of its blob.
LineRange lines_around(std::span<const git::TextLine> lines, const git::Occurrence& occurrence,
                       Context context);
/// Returns copies of the same lines, without the one on which the occurrence starts.
Surroundings surroundings_of(std::span<const git::TextLine> lines, const git::Occurrence& occurrence,
                             Context context);

/// Returns the surroundings of each span's newest occurrence. They are empty unless context is wanted.
std::vector<Surroundings> surroundings_of(git::Search& search, std::span<const git::Span> spans,
                                          Context context);

}  // namespace stoa::cli
