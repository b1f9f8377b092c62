// A search goes from blobs to their events. Following a line also needs the other two ways in: what else a
// commit changed, and which blobs ever stood at a path.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/event.hpp"

namespace stoa::git {

/// What a commit did to one path.
struct FileEdit {
  PathId path{};
  BlobId before = no_blob;
  BlobId after = no_blob;
};

/// Of one chunk. Safe to read from several threads.
class CrossIndex {
 public:
  /// `events` are sorted. `is_left_out` has an element for each commit from `first` on.
  static void write(std::span<const Event> events, CommitId first, const std::vector<bool>& is_left_out,
                    CheckedFileWriter& file);

  CrossIndex() = default;
  explicit CrossIndex(SectionReader& sections);

  /// By path, for the chunk's commit with this index. A commit that was left out has none.
  std::vector<FileEdit> edits_in(std::uint32_t index) const;
  bool has_edits(std::uint32_t index) const { return edit_starts_[index] != edit_starts_[index + 1]; }
  /// Appends those that have an event there, in order.
  void blobs_at(PathId path, std::vector<BlobId>& blobs) const;

 private:
  struct BlobList {
    PathId path;
    std::uint32_t start;
  };

  static void write_edits(std::span<const Event> events, CommitId first, const std::vector<bool>& is_left_out,
                          CheckedFileWriter& file);
  static void write_blobs(std::span<const Event> events, CheckedFileWriter& file);

  Column<std::uint32_t> edit_starts_;
  Section edits_;
  Column<BlobList> blob_lists_;  // One more gives the end.
  Section blobs_;
};

/// Its size, where that must fit into a stored offset. Throws Error (limit).
std::uint32_t offset_of(const ByteWriter& out);

}  // namespace stoa::git
