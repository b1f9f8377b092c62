#pragma once

#include <cstdint>
#include <unordered_map>

#include "gitbridge/rows/row_cache.hpp"
#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// Turns the hits of a file into what a RowSink needs, and hands that over.
class RowMaker {
 public:
  /// All three must outlive it. A sink that takes parts gets about `occurrences_in_part` at a time.
  RowMaker(const Snapshot& snapshot, BlobSearch& search, RowSink& sink, std::size_t occurrences_in_part);

  /// Returns how many hits of a line the sink can use.
  Quota quota() const { return quota_; }
  /// Keeps a blob's hits, which spares reading it when its turn comes.
  void remember(BlobId blob, Occurrences hits) { hits_[blob] = std::move(hits); }

  /// Sends the rows of a file in a commit. `number` is the file's in the cache. Returns whether to go on.
  bool send(CommitId commit, const CommittedFile& file, std::uint32_t number, RowCache& cache) {
    FileMatches* kept = cache.find(number);
    return kept != nullptr ? deliver(commit, *kept) : make_and_send(commit, file, number, cache);
  }

  std::uint64_t rows_sent() const { return rows_sent_; }
  /// Returns the size of the blobs that it had to read, as their hits were not remembered.
  std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  bool make_and_send(CommitId commit, const CommittedFile& file, std::uint32_t number, RowCache& cache);
  void add_hits(const Occurrences& hits, RowCache::Entry& entry) const;
  bool deliver(CommitId commit, FileMatches& rows) {
    rows_sent_ += needs_text_ ? rows.occurrences.size() : rows.matching_lines;
    return rows.occurrences.empty() || sink_.take(commit, rows);
  }

  const Snapshot& snapshot_;
  BlobSearch& search_;
  RowSink& sink_;
  bool needs_text_;
  Quota quota_;
  std::size_t occurrences_in_part_;
  std::unordered_map<BlobId, Occurrences> hits_;
  std::uint64_t rows_sent_ = 0;
  std::uint64_t bytes_read_ = 0;
};

}  // namespace stoa::git
