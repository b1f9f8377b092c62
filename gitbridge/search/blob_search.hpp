// The engine's search, for blobs in any encoding. The index holds every text blob's own bytes, and one pass
// serves UTF-8 and all that reads alike in other encodings. The few blobs that may not are decoded and read
// whole.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/scope/query.hpp"
#include "gitbridge/search/blob_hit.hpp"
#include "gitbridge/search/encoding_map.hpp"

namespace stoa::git {

struct BlobSink {
  /// No text is read on behalf of a blob that is not wanted.
  std::function<bool(BlobId)> wants;
  /// Gets each reading of a blob once, with at least one hit, and returns whether to go on.
  std::function<bool(const BlobReading&, BlobHits&&)> take;
  Quota quota;
};

class BlobSearch {
 public:
  /// The scope and the matcher must outlive it. Throws Error (usage) for an unknown encoding.
  BlobSearch(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher);

  unsigned threads() const { return threads_; }
  const Matcher& matcher() const { return matcher_; }
  Searcher& searcher() { return searcher_; }
  const Candidates& candidates() const { return candidates_; }
  const EncodingMap& encodings() const { return encodings_; }
  /// Whether a blob is searched at all.
  bool covers(BlobState blob) const {
    return blob.size() <= snapshot_.state.header().max_file_size &&
           (blob.is_indexed() || (binary_ && blob.kind() == BlobKind::binary));
  }
  bool covers(BlobId blob) const { return covers(state_of(blob)); }

  /// Whether a blob's matches count, as far as Query::all_match goes. Any thread may call it.
  bool admits(BlobId blob) const { return !admitted_ || std::ranges::binary_search(*admitted_, blob); }

  /// Returns false if the sink stopped it.
  bool run(const BlobSink& sink);
  /// Like run(), for only a few candidates.
  bool run_sample(const BlobSink& sink);
  /// What the matches that were reported so far take, if all are kept.
  std::size_t detail_bytes() const { return detail_bytes_; }

  /// Reads one blob whole, some lines at a time where matches cannot span lines. Returns false if `take` did.
  bool hits_in_parts(BlobId blob, PathId path, Quota quota, const std::function<bool(BlobHits&&)>& take);
  std::vector<TextLine> lines_of(BlobId blob, PathId path);
  /// The whole text of each occurrence in a file, as valid UTF-8.
  std::vector<std::string> matched_texts(BlobId blob, PathId path, std::span<const Occurrence> occurrences);
  /// Whether some bytes from elsewhere match, as they would in a file without attributes.
  bool matches(std::string_view bytes) const;

 private:
  class FirstPass;
  friend class BlobCensus;

  /// How the engine's matches of a blob's own bytes are of use.
  enum class Use { none, as_they_are, if_readable, after_decoding };

  Use use_of(BlobState blob) const;
  /// Whether a match in a blob that is not UTF-8 is shown as it is.
  static bool is_readable(const MatchDetails& details);
  /// Those of `versions` that are wanted, and then the binary blobs, if they are searched.
  bool report_whole(std::span<const VersionId> versions, const BlobSink& sink);

  BlobState state_of(BlobId blob) const { return snapshot_.state.blob(blob); }
  std::shared_ptr<const Text> text_of(BlobId blob);
  std::vector<Reading> readings_in(std::string_view bytes, const Encoding& encoding) const;
  std::vector<Reading> readings_at(BlobId blob, PathId path, std::string_view bytes) const;
  void admit_only_full_matches(const Query& query);
  std::vector<VersionId> versions_to_decode();
  bool report_whole(BlobId blob, const BlobSink& sink);

  const ScopedSnapshot& scoped_;
  const Snapshot& snapshot_;
  const Matcher& matcher_;
  bool exact_;
  bool binary_;
  bool overlapping_;
  bool plain_ascii_;  // Whether the pattern finds the same in any encoding that keeps ASCII.
  bool denies_text_;  // Whether the bytes of a line may match only because they are not decoded.
  unsigned threads_;
  Searcher searcher_;
  EncodingMap encodings_;
  Prefilter prefilter_;
  Candidates candidates_;
  std::optional<std::vector<BlobId>> admitted_;  // Sorted.
  std::size_t detail_bytes_ = 0;
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only binary blobs are read from git.
};

}  // namespace stoa::git
