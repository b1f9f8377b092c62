// A chunk is what one update learned, or several after a merge: new commits, blobs and paths, and what each
// commit changed against its first parent. Like a segment it never changes.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "base/block_text.hpp"
#include "gitbridge/history/author_list.hpp"
#include "gitbridge/history/commit.hpp"
#include "gitbridge/history/cross_index.hpp"
#include "gitbridge/history/intervals.hpp"
#include "gitbridge/history/names.hpp"

namespace stoa::git {

class HistoryChunk;

/// A chunk in memory, while it is put together. History::next_draft() makes one with the right first numbers.
struct ChunkDraft {
  NameList commits;
  NameList blobs;
  NameList paths;
  std::vector<Transition> transitions;
  /// Tells for each commit whether it is a merge. Those are left out of the lists of edits, as what a merge
  /// brings in is many times what the others change, and is seldom asked for.
  std::vector<bool> is_merge;

  /// Adds the author, date and subject of the next commit. Call it once for each commit, in the order of
  /// their ids.
  void add_details(const CommitDetails& commit);
  /// Adds all that a stored chunk holds. Its numbers must go on where the draft's end.
  void append(const HistoryChunk& chunk);
  /// Returns the bytes of the chunk's file. Throws Error (limit) if one of its tables passes 4 GiB.
  std::string finish() &&;

  BlockTextWriter details{8 << 10};  ///< Blocks of 8 KiB, as showing one commit decompresses a whole block.
  std::vector<std::uint32_t> detail_starts = {0};
  AuthorListDraft authors;
};

/// A stored chunk. Several threads may read it at once, each with a BlockCache of its own.
class HistoryChunk {
 public:
  /// Opens a file that ChunkDraft::finish() made. Any member throws Error (damaged_index) on bad bytes.
  explicit HistoryChunk(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }
  /// These return the names that the chunk adds to the history.
  const NameTable& commits() const { return commits_; }
  const NameTable& blobs() const { return blobs_; }
  const NameTable& paths() const { return paths_; }

  /// Returns the author, date and subject of a commit, which must be one of this chunk's.
  CommitDetails details_of(CommitId commit, BlockCache& cache) const;
  /// Returns who wrote each of its commits. A chunk of format 1 or 2 does not store that apart, so each call
  /// then reads all details.
  AuthorList authors() const;
  /// Appends what this chunk's commits do with a blob, sorted. The blob may be of any chunk.
  void transitions_of(BlobId blob, std::vector<Transition>& transitions) const;
  /// Appends all transitions of the chunk, sorted.
  void all_transitions(std::vector<Transition>& transitions) const;
  /// Returns the lists by commit and by path. Merges may be missing from those by commit. A chunk of format 1
  /// does not store them, so the first call makes them in memory.
  const CrossIndex& cross_index() const;

 private:
  friend struct ChunkDraft;
  struct TransitionList {
    BlobId blob;
    std::uint32_t start;
  };

  /// Appends the transitions of the blob at this index of `transition_lists_`.
  void read_list(std::uint32_t index, std::vector<Transition>& transitions) const;

  std::unique_ptr<const CheckedFile> file_;
  NameTable commits_;
  NameTable blobs_;
  NameTable paths_;
  BlockText details_;
  Column<std::uint32_t> detail_starts_;
  Column<TransitionList> transition_lists_;  // They are sorted by blob, and a last entry gives the end.
  Section transitions_;
  unsigned kind_bits_ = 0;  // How many bits of a stored transition give its kind. Format 1 has none.
  std::optional<AuthorList> authors_;
  mutable std::optional<CrossIndex> cross_index_;
  mutable std::unique_ptr<const CheckedFile> made_cross_index_;
  mutable std::mutex mutex_;  // It guards the two members above.
};

}  // namespace stoa::git
