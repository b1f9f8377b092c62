// A chunk is what one update learned, or several after a merge: new commits, blobs and paths, and what each
// commit changed against its first parent. Like a segment it never changes.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "base/block_text.hpp"
#include "gitbridge/history/commit.hpp"
#include "gitbridge/history/cross_index.hpp"
#include "gitbridge/history/names.hpp"

namespace stoa::git {

class HistoryChunk;

struct ChunkDraft {
  NameList commits;
  NameList blobs;
  NameList paths;
  std::vector<Event> events;
  /// For each commit. What a merge brings in is many times what the others change, and is seldom asked for.
  std::vector<bool> is_merge;

  /// Once for each commit, in order.
  void add_details(const CommitDetails& commit);
  /// Takes in all of the chunk whose numbers come next.
  void append(const HistoryChunk& chunk);
  /// The bytes of the chunk's file.
  std::string finish() &&;

  BlockTextWriter details{8 << 10};
  std::vector<std::uint32_t> detail_starts = {0};
};

/// Safe to read from several threads, each with its own cache.
class HistoryChunk {
 public:
  explicit HistoryChunk(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }
  const NameTable& commits() const { return commits_; }
  const NameTable& blobs() const { return blobs_; }
  const NameTable& paths() const { return paths_; }

  CommitDetails details_of(CommitId commit, BlockCache& cache) const;
  /// Appends the events of a blob, which may be of an earlier chunk.
  void events_of(BlobId blob, std::vector<Event>& events) const;
  /// Appends all, in order.
  void all_events(std::vector<Event>& events) const;
  /// It may leave out the merges. For format 1 it is made in memory by the first call.
  const CrossIndex& cross_index() const;

 private:
  friend struct ChunkDraft;
  struct EventList {
    BlobId blob;
    std::uint32_t start;
  };

  void read_list(std::uint32_t index, std::vector<Event>& events) const;

  std::unique_ptr<const CheckedFile> file_;
  NameTable commits_;
  NameTable blobs_;
  NameTable paths_;
  BlockText details_;
  Column<std::uint32_t> detail_starts_;
  Column<EventList> event_lists_;  // One more gives the end.
  Section events_;
  unsigned kind_bits_ = 0;  // In each event's number.
  mutable std::optional<CrossIndex> cross_index_;
  mutable std::unique_ptr<const CheckedFile> made_cross_index_;
  mutable std::mutex mutex_;
};

}  // namespace stoa::git
