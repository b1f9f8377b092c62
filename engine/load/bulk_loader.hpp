// The way into a segment for a long backlog. It keeps no tree in memory, and sorts the leaves at the end.
#pragma once

#include <cstddef>
#include <string>

#include "engine/load/copy_finder.hpp"
#include "engine/load/draft.hpp"
#include "engine/load/trimming.hpp"

namespace stoa {

class BulkLoader {
 public:
  /// The trimmer must outlive it. Without one, each edit owns all L - 1 positions before it.
  BulkLoader(VersionId first, Offset depth_limit, StoredTrimmer* trimmer)
      : trimmer_(trimmer), writer_(first, depth_limit), copies_(writer_) {}
  BulkLoader(const BulkLoader&) = delete;
  BulkLoader& operator=(const BulkLoader&) = delete;

  /// Returns the version's chain as it is stored.
  std::uint32_t add(const Draft& draft);
  /// The bytes to sort, or a measure of the stored text if that weighs more.
  std::size_t size() const;
  /// The bytes of the segment's file. There must be at least one version.
  std::string finish() &&;

 private:
  void trim_against_stored(const Text& text, std::vector<StoredRun>& runs);

  StoredTrimmer* trimmer_;
  SegmentWriter writer_;
  CopyFinder copies_;
};

}  // namespace stoa
