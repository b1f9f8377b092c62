#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/history/history.hpp"
#include "gitbridge/history/state.hpp"
#include "gitbridge/repo/commit_object.hpp"
#include "gitbridge/repo/object_store.hpp"

namespace stoa::git {

/// What a commit does to one path, against its first parent.
struct Change {
  PathId path{};
  BlobId before = no_blob;
  BlobId after = no_blob;
  /// In a merge, this is the blob that another parent has at the path, unless some parent has `after`
  /// already.
  BlobId merged = no_blob;
  /// It is 1 unless the file is a symbolic link or a submodule. It fills a word because notes store this
  /// struct as it lies in memory.
  std::uint32_t is_regular = 0;
};

/// What one update has read from git so far, on top of what is stored.
struct Backlog {
  /// Starts an empty backlog. Both arguments must outlive it, and it adds new commits and blobs to the draft.
  Backlog(const History& stored, StateDraft& next_state)
      : history(stored), state(next_state), chunk(stored.next_draft()) {}

  const History& history;
  StateDraft& state;
  ChunkDraft chunk;
  /// The commits of `chunk`, children before parents and otherwise newest first.
  std::vector<CommitId> order;
  /// These two have an element for each commit of `chunk`, at index_of(): its root tree, and its changes.
  std::vector<ObjectId> trees;
  std::vector<std::vector<Change>> changes;

  /// Returns whether this update has read the commit.
  bool is_new(CommitId commit) const { return raw(commit) >= chunk.commits.first(); }
  /// Returns the index of a commit among the new ones. It must be new.
  std::uint32_t index_of(CommitId commit) const { return raw(commit) - chunk.commits.first(); }

  /// These return what git calls a commit, a blob or a path, whether it is stored or new. The view of a new
  /// path is valid until the next one is added.
  ObjectId name_of(CommitId commit) const;
  ObjectId name_of(BlobId blob) const;
  std::string_view name_of(PathId path) const;

  /// These return the id of a blob or a path, and give it the next one if it has none yet.
  BlobId blob_id(const ObjectId& name);
  PathId path_id(std::string_view name);

  /// Gives the new blobs other ids: the one at index i of the chunk gets `ids[i]`. `ids` must be a
  /// permutation of their ids. blob_id() must not be called afterwards.
  void renumber_blobs(const std::vector<BlobId>& ids);
  /// Turns the changes into the chunk's transitions, sorted, and frees `changes`.
  void list_transitions();
};

}  // namespace stoa::git
