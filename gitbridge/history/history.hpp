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

/// Presents all chunks as one history. Several threads may read it at once. Asking for the name, details or
/// edits of an id that no chunk has throws Error (damaged_index).
class History {
 public:
  /// Appends a chunk. Throws Error (damaged_index) unless its numbers go on where the history's end.
  void add(std::shared_ptr<const HistoryChunk> chunk);
  /// Keeps only the first `count` chunks.
  void truncate(std::size_t count);
  std::span<const std::shared_ptr<const HistoryChunk>> chunks() const { return chunks_; }
  /// Returns an empty draft whose numbers go on where the history's end.
  ChunkDraft next_draft() const;

  /// These return how many ids are in use, whether or not a ref reaches them.
  std::uint32_t commits() const { return chunks_.empty() ? 0 : chunks_.back()->commits().end(); }
  std::uint32_t blobs() const { return chunks_.empty() ? 0 : chunks_.back()->blobs().end(); }
  std::uint32_t paths() const { return chunks_.empty() ? 0 : chunks_.back()->paths().end(); }

  /// These return what git calls a commit, a blob or a path. The view of a path lives as long as its chunk.
  ObjectId name_of(CommitId commit) const;
  ObjectId name_of(BlobId blob) const;
  std::string_view name_of(PathId path) const;
  /// Returns the author, date and subject. Threads take turns here, as they share one cache.
  CommitDetails details_of(CommitId commit) const;

  /// Returns the id of a commit, if it is stored. One that was read again, because its parents or its tree
  /// changed, is found under its latest id.
  std::optional<CommitId> find_commit(const ObjectId& name) const;
  /// Returns the ids of those commits that are stored, in the order given.
  std::vector<CommitId> find_commits(std::span<const ObjectId> names) const;
  std::optional<BlobId> find_blob(const ObjectId& name) const;
  std::optional<PathId> find_path(std::string_view name) const;

  /// Returns the transitions of a blob, sorted by path and then by commit.
  std::vector<Transition> transitions_of(BlobId blob) const;
  /// Returns the transitions of all blobs, sorted.
  std::vector<Transition> all_transitions() const;
  /// Replaces `transitions` with those of a blob, in no order. It spares a loop the sorting and the
  /// allocation.
  void read_transitions(BlobId blob, std::vector<Transition>& transitions) const;

  /// Returns every blob that ever stood at a path, sorted by id.
  std::vector<BlobId> blobs_at(PathId path) const;
  /// Returns what a commit changed against its parent, sorted by path id. The commit must not be a merge.
  std::vector<FileEdit> edits_in(CommitId commit) const;

 private:
  struct DetailCache {
    std::mutex mutex;
    BlockCache blocks{512};
  };
  using Table = const NameTable& (HistoryChunk::*)() const;
  /// Returns the chunk whose table of commits, blobs or paths has this number.
  const HistoryChunk& chunk_of(Table table, std::uint32_t number) const;
  template <class Id>
  std::optional<Id> find(Table table, std::string_view name) const;

  std::vector<std::shared_ptr<const HistoryChunk>> chunks_;
  std::shared_ptr<DetailCache> detail_cache_ = std::make_shared<DetailCache>();
};

}  // namespace stoa::git
