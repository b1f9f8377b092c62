#pragma once

#include <algorithm>
#include <cstdint>
#include <list>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include <stoa/survey.hpp>

#include "gitbridge/search/blob_search.hpp"

namespace stoa::git {

/// The engine's census, for blobs in any encoding. Of each finding, the line's hash is that of its decoded
/// text. It has the blobs that Query::all_match leaves out too, as a line may have come with one of those.
class BlobCensus {
 public:
  /// What the entries must tell.
  enum class Detail {
    lines,      ///< They all have findings.
    counts,     ///< They may lack findings, where that saves work.
    raw_lines,  ///< This and the next are the same, but the hashes may be those of undecoded lines.
    raw_counts,
  };

  struct WholeBlob {
    std::vector<PathId> paths;  ///< If there are any, the hits hold only at these.
    Occurrences hits;
    Findings findings;
  };

  struct Entry {
    BlobId blob{};
    /// Without findings, so many matches are left if a search goes on after the end of each.
    std::uint32_t apart = 0;
    std::uint64_t matches = 0;
    /// Two entries that have the same origin have the same matches, and if they have findings, the same
    /// lines.
    std::uintptr_t origin = 0;
    const Findings* findings = nullptr;
    /// It is null unless the blob was read whole.
    const WholeBlob* whole = nullptr;

    bool holds_at(PathId path) const {
      return whole == nullptr || whole->paths.empty() ||
             std::ranges::find(whole->paths, path) != whole->paths.end();
    }
  };

  /// The search must outlive it.
  BlobCensus(BlobSearch& search, Quota quota, Detail detail);
  /// Takes some entries of another census, which must outlive it, and gives them their lines. It takes a step
  /// for each. Any thread may call it.
  BlobCensus(const BlobCensus& counted, std::span<const Entry* const> entries, unsigned threads);
  BlobCensus(const BlobCensus&) = delete;
  BlobCensus& operator=(const BlobCensus&) = delete;

  /// Returns an entry for each matching blob that any commit has at a path of the scope, and maybe for
  /// others.
  const std::vector<Entry>& entries() const { return entries_; }

  /// Returns the entries that some blobs have at a path.
  std::vector<const Entry*> entries_at(PathId path, std::span<const BlobId> blobs) const;

  const BlobSearch& search() const { return search_; }

  /// Returns whether all entries have findings.
  bool has_lines() const { return !survey_; }

  /// Returns how many threads are worth starting to go through the entries.
  unsigned useful_threads() const {
    constexpr std::size_t entries_per_thread = 2000;
    return static_cast<unsigned>(
        std::min<std::size_t>(search_.threads(), 1 + entries_.size() / entries_per_thread));
  }

  /// Returns an entry's occurrences, one for each finding that it has or would have. Any thread may call it.
  Occurrences hits_of(const Entry& entry) const;

 private:
  struct BlobEntry {
    BlobId blob{};
    std::uint32_t number = 0;  ///< This is its index among the entries.
  };

  /// Asks the engine about all versions but those left out, which must be sorted. Appends to `put_off` those
  /// that have a candidate and must be decoded.
  void ask_engine(const std::vector<VersionId>& left_out, std::vector<VersionId>& put_off);
  /// Adds the entries of the engine's census, and appends to `whole` the versions that must be read whole.
  void add_census(std::vector<VersionId>& whole);
  void add_survey();
  /// Adds an entry from the engine's findings alone. Returns false if the blob must be read whole instead.
  bool add_undecoded(const Census::Entry& found, BlobId blob);
  /// Returns the findings with the hashes of their decoded lines. Versions that share a list share the
  /// result.
  const Findings* with_lines_decoded(const Census::Entry& found);
  void read_binary_blobs();
  void list_by_blob();
  void read_whole(BlobId blob);
  void add_whole(const BlobReading& reading, Occurrences hits);

  BlobSearch& search_;
  Quota quota_;
  Detail detail_;
  std::optional<Survey> survey_;
  std::optional<Census> census_;
  std::vector<Entry> entries_;
  std::vector<BlobEntry> by_blob_;
  std::list<WholeBlob> whole_blobs_;
  std::unordered_map<const Findings*, Findings> decoded_findings_;
  std::unordered_map<const MatchDetails*, MatchDetails> decoded_details_;
  // It guards the search and its scope, which a census shares with those that are made from it.
  std::shared_ptr<std::mutex> mutex_ = std::make_shared<std::mutex>();
};

}  // namespace stoa::git
