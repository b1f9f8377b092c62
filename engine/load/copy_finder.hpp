#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/segment/segment_writer.hpp"

namespace stoa {

/// Aligns inserted text with any earlier version of the same segment that stored the same lines: code that
/// was moved, copied, cherry-picked or restored. It remembers one source for each gram that starts a line.
class CopyFinder {
 public:
  explicit CopyFinder(const SegmentWriter& writer) : writer_(writer) {}

  /// The runs, with more of them in the gaps between.
  std::vector<StoredRun> fill_gaps(const Text& text, const std::vector<StoredRun>& runs) const;
  /// Learns the hunks of the version that the writer took last.
  void learn(VersionId version, const Text& text);

 private:
  struct Source {
    std::uint32_t hash = 0;
    VersionId version{};
    Offset offset = 0;
    std::uint32_t line = UINT32_MAX;  // The largest value marks an empty slot.
  };

  void fill_gap(const Text& text, Stretch gap, std::vector<StoredRun>& runs) const;
  std::optional<StoredRun> copy_through(const Text& text, Offset position, Stretch gap) const;
  void remember(const Source& source);

  const SegmentWriter& writer_;
  std::vector<Source> sources_ = std::vector<Source>(1024);
  std::size_t remembered_ = 0;
};

}  // namespace stoa
