// A search goes from blobs to their transitions. Following a line also needs the other two ways in: what else
// a commit changed, and which blobs ever stood at a path.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/transition.hpp"

namespace stoa::git {

/// What a commit did to one path.
struct FileEdit {
  PathId path{};
  BlobId before = no_blob;
  BlobId after = no_blob;
};

/// Sorts the transitions of a chunk by commit and by path, to be stored with it.
class CrossIndexDraft {
 public:
  struct BlobList {
    PathId path;
    std::uint32_t start;
  };

  /// Makes both lists from transitions that must be sorted. `is_left_out` has an element for each commit from
  /// `first` on, and is true for those that get no list of edits.
  CrossIndexDraft(std::span<const Transition> transitions, CommitId first,
                  const std::vector<bool>& is_left_out);

  /// Adds the sections that a CrossIndex reads.
  void write(CheckedFileWriter& file) const;

 private:
  void list_edits(std::span<const Transition> transitions, CommitId first,
                  const std::vector<bool>& is_left_out);
  void list_blobs(std::span<const Transition> transitions);

  std::vector<std::uint32_t> edit_starts_ = {0};
  ByteWriter edits_;
  std::vector<BlobList> blob_lists_;
  ByteWriter blobs_;
};

/// The stored lists of one chunk. Several threads may read them at once.
class CrossIndex {
 public:
  CrossIndex() = default;
  explicit CrossIndex(SectionReader& sections);

  /// Returns the edits of the chunk's commit with this index, sorted by path id. One that was left out has
  /// none.
  std::vector<FileEdit> edits_in(std::uint32_t index) const;
  bool has_edits(std::uint32_t index) const { return edit_starts_[index] != edit_starts_[index + 1]; }
  /// Appends the blobs that the chunk's commits put at a path or take from it, sorted.
  void blobs_at(PathId path, std::vector<BlobId>& blobs) const;

 private:
  Column<std::uint32_t> edit_starts_;
  Section edits_;
  Column<CrossIndexDraft::BlobList> blob_lists_;  // They are sorted by path, and a last entry gives the end.
  Section blobs_;
};

/// Returns the writer's size, to be stored as an offset. Throws Error (limit) if it does not fit 32 bits.
std::uint32_t offset_of(const ByteWriter& out);

}  // namespace stoa::git
