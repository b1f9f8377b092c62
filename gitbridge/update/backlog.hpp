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
  /// In a merge, what another parent has there, unless some parent has `after` already.
  BlobId merged = no_blob;
  std::uint32_t is_regular = 0;  ///< As in TreeChanges.
};

/// What one update has read from git so far, on top of what is stored.
struct Backlog {
  Backlog(const History& stored, StateDraft& next_state)
      : history(stored), state(next_state), chunk(stored.next_draft()) {}

  const History& history;
  StateDraft& state;
  ChunkDraft chunk;
  /// The commits of `chunk`, children before parents and otherwise newest first.
  std::vector<CommitId> order;
  /// These two have an element for each commit of `chunk`.
  std::vector<ObjectId> trees;
  std::vector<std::vector<Change>> changes;

  bool is_new(CommitId commit) const { return raw(commit) >= chunk.commits.first(); }
  std::uint32_t index_of(CommitId commit) const { return raw(commit) - chunk.commits.first(); }

  ObjectId name_of(CommitId commit) const;
  ObjectId name_of(BlobId blob) const;
  std::string_view name_of(PathId path) const;

  /// These add what is not known yet.
  BlobId blob_id(const ObjectId& name);
  PathId path_id(std::string_view name);

  /// Gives the new blobs other ids: the one at index i of the chunk gets `ids[i]`. blob_id() is void after
  /// it.
  void renumber_blobs(const std::vector<BlobId>& ids);
  /// Turns the changes into the chunk's events, in order.
  void list_events();
};

}  // namespace stoa::git
