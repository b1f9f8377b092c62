// Aligns inserted text with any earlier version of the same segment that stored the same lines: code that was
// moved, copied, cherry-picked or restored. A new file that starts with the licence of another gets a run
// from that file, and leaves only for the rest.
//
// A table remembers one source for each gram that starts a stored line, and for one in 128 of those within a
// long line. Inserted text is looked up there at the same places, and a hit is widened both ways by comparing
// bytes, so a collision only loses a copy. The cost is a hash for each new line, and the table has a fixed
// largest size.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/segment/segment_writer.hpp"

namespace stoa {

class CopyFinder {
 public:
  /// The writer must outlive the finder.
  explicit CopyFinder(const SegmentWriter& writer) : writer_(writer) {}

  /// Returns the sorted `runs` of `text`, with a further run for each copy that is found between them.
  std::vector<StoredRun> fill_gaps(const Text& text, const std::vector<StoredRun>& runs) const;
  /// Remembers the lines in the hunks of `version`, which must be the one that the writer took last.
  void learn(VersionId version, const Text& text);

 private:
  struct Source {
    std::uint32_t hash = 0;
    VersionId version{};
    Offset offset = 0;
    std::uint32_t line = UINT32_MAX;  // The largest value marks an empty slot.
  };

  void fill_gap(const Text& text, ByteRange gap, std::vector<StoredRun>& runs) const;
  std::optional<StoredRun> copy_through(const Text& text, Offset position, ByteRange gap) const;
  void remember(const Source& source);

  const SegmentWriter& writer_;
  std::vector<Source> sources_ = std::vector<Source>(1024);
  std::size_t remembered_ = 0;
};

}  // namespace stoa
