#pragma once

#include <cstdint>
#include <list>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include <stoa/census.hpp>

#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// The engine's census, for blobs in any encoding. Of each finding, the line's hash is that of its decoded
/// text. It has the blobs that Query::all_match leaves out too, as a line may have come with one of those.
class BlobCensus {
 public:
  struct Entry {
    BlobId blob{};
    const Findings* findings = nullptr;  ///< Equal pointers mean equal lines.
    /// Where it is not null, the entry holds only at these paths.
    const std::vector<PathId>* paths = nullptr;
    /// Where the hits come from. With neither, the blob is read again.
    const Census::Entry* version = nullptr;
    const Occurrences* hits = nullptr;
  };

  /// If `needs_lines` is false, the hashes may be those of undecoded lines. The search must outlive it.
  BlobCensus(BlobSearch& search, Quota quota, bool needs_lines);
  BlobCensus(const BlobCensus&) = delete;
  BlobCensus& operator=(const BlobCensus&) = delete;

  /// Returns an entry for each matching blob that any commit has at a path of the scope, and maybe for
  /// others.
  const std::vector<Entry>& entries() const { return entries_; }

  /// Returns how many threads are worth starting to go through the entries.
  unsigned useful_threads() const {
    constexpr std::size_t entries_per_thread = 2000;
    return static_cast<unsigned>(
        std::min<std::size_t>(search_.threads(), 1 + entries_.size() / entries_per_thread));
  }

  /// Returns an entry's occurrences, one for each finding. Any thread may call it.
  Occurrences hits_of(const Entry& entry) const;

 private:
  struct WholeBlob {
    std::vector<PathId> paths;
    Occurrences hits;
    Findings findings;
  };

  /// Asks the engine about all versions but those left out, which must be sorted. Appends to `put_off` those
  /// that have a candidate and must be decoded.
  void take_census(const std::vector<VersionId>& left_out, std::vector<VersionId>& put_off);
  /// Adds an entry from the engine's findings alone. Returns false if the blob must be read whole instead.
  bool add_undecoded(const Census::Entry& found, BlobId blob);
  /// Returns the findings with the hashes of their decoded lines. Versions that share a list share the
  /// result.
  const Findings* with_lines_decoded(const Census::Entry& found);
  void read_binary_blobs();
  void read_whole(BlobId blob);
  void add_whole(const BlobReading& reading, Occurrences hits);

  BlobSearch& search_;
  Quota quota_;
  bool needs_lines_;
  std::optional<Census> census_;
  std::vector<Entry> entries_;
  std::list<WholeBlob> whole_blobs_;
  std::unordered_map<const Findings*, Findings> decoded_findings_;
  std::unordered_map<const MatchDetails*, MatchDetails> decoded_details_;
  mutable std::mutex mutex_;  // For the search and its scope.
};

}  // namespace stoa::git
