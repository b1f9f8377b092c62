// Where the stored alignments carry a line, without a look at any text.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <stoa/segments.hpp>

namespace stoa {

/// A run of a stored alignment, with what it means for lines.
struct LineRun : Run {
  std::int32_t line_shift = 0;  ///< Add this to a position's line in the parent to get its line here.
  bool starts_line = false;     ///< It starts a line in both texts.
  bool ends_text = false;       ///< It ends both texts.
};

/// Returns the runs of a version, in the order of their offsets. Throws Error (damaged_index).
std::vector<LineRun> stored_runs(const SegmentSet& segments, VersionId version);

/// Returns the versions that have a run from this one. Throws Error (damaged_index).
std::vector<VersionId> children_of(const SegmentSet& segments, VersionId version);

/// A whole line of a version, with its LF if it has one.
struct LineCopy {
  VersionId version{};
  Offset begin = 0;
  Offset end = 0;
  std::uint32_t line = 0;  ///< Lines count from 0.
};

/// Returns the line in the versions that it was copied from and to, and so on, starting with itself. A run
/// counts if it holds the whole line, and no other run of its version does. `enters` is asked before a
/// version is listed, and must refuse one that it has accepted before. Alignments leave out short runs, so
/// other versions may have the line too. The cost is decoding the runs of those listed and of their children.
/// Throws Error (damaged_index).
std::vector<LineCopy> copies_of(const SegmentSet& segments, const LineCopy& line, bool has_line_break,
                                const std::function<bool(const LineCopy&)>& enters);

}  // namespace stoa
