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

  /// Adds a version, and returns its chain as it is stored.
  std::uint32_t add(const Draft& draft);
  /// Returns how full the segment is: the bytes to sort, or a quarter of the stored text if that is more.
  std::size_t size() const;
  /// Returns the bytes of the segment's file. At least one version must have been added.
  std::string finish() &&;

 private:
  void trim_against_stored(const Text& text, std::vector<StoredRun>& runs);

  StoredTrimmer* trimmer_;
  SegmentWriter writer_;
  CopyFinder copies_;
};

}  // namespace stoa
