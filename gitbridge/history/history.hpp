#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "gitbridge/history/chunk.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// All chunks as one. Safe to read from several threads.
class History {
 public:
  /// Throws Error (damaged_index) unless the chunk's numbers come next.
  void add(std::shared_ptr<const HistoryChunk> chunk);
  /// Keeps only the first `count` chunks.
  void truncate(std::size_t count);
  std::span<const std::shared_ptr<const HistoryChunk>> chunks() const { return chunks_; }
  /// An empty draft of the next chunk.
  ChunkDraft next_draft() const;

  std::uint32_t commits() const { return chunks_.empty() ? 0 : chunks_.back()->commits().end(); }
  std::uint32_t blobs() const { return chunks_.empty() ? 0 : chunks_.back()->blobs().end(); }
  std::uint32_t paths() const { return chunks_.empty() ? 0 : chunks_.back()->paths().end(); }

  ObjectId name_of(CommitId commit) const;
  ObjectId name_of(BlobId blob) const;
  std::string_view name_of(PathId path) const;
  CommitDetails details_of(CommitId commit) const;

  /// A commit that was read again, as its parents or its tree changed, is found under its latest id.
  std::optional<CommitId> find_commit(const ObjectId& name) const;
  /// Those of the commits that are here, in order.
  std::vector<CommitId> find_commits(std::span<const ObjectId> names) const;
  std::optional<BlobId> find_blob(const ObjectId& name) const;
  std::optional<PathId> find_path(std::string_view name) const;

  /// Sorted.
  std::vector<Event> events_of(BlobId blob) const;
  std::vector<Event> all_events() const;
  /// The same as events_of(), but in no order, and in place of those given.
  void read_events(BlobId blob, std::vector<Event>& events) const;

  /// Every blob that ever stood at a path, sorted.
  std::vector<BlobId> blobs_at(PathId path) const;
  /// By path, for a commit that is no merge.
  std::vector<FileEdit> edits_in(CommitId commit) const;

 private:
  struct DetailCache {
    std::mutex mutex;
    BlockCache blocks{512};
  };
  using Table = const NameTable& (HistoryChunk::*)() const;
  const HistoryChunk& chunk_of(Table table, std::uint32_t number) const;
  template <class Id>
  std::optional<Id> find(Table table, std::string_view name) const;

  std::vector<std::shared_ptr<const HistoryChunk>> chunks_;
  std::shared_ptr<DetailCache> detail_cache_ = std::make_shared<DetailCache>();
};

}  // namespace stoa::git
