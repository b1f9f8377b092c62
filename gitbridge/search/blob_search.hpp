// The engine's search, for blobs in any encoding. The index holds every text blob's own bytes, and one pass
// serves UTF-8 and all that reads alike in other encodings. The few blobs that may not are decoded and read
// whole.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "gitbridge/search/blob_reader.hpp"

namespace stoa::git {

struct BlobSink {
  /// Returns whether a blob is wanted. No text is read on behalf of one that is not.
  std::function<bool(BlobId)> wants;
  /// Gets each reading of a blob once, with at least one hit, and returns whether to go on.
  std::function<bool(const BlobReading&, Occurrences&&)> take;
  Quota quota;
};

class BlobSearch {
 public:
  /// How the engine's matches of a blob's own bytes are of use.
  enum class Use {
    none,
    as_they_are,
    if_readable,     ///< They are right, but a line that is_readable() refuses must be decoded to be shown.
    after_decoding,  ///< They only tell that the blob may match.
  };

  /// The scope and the matcher must outlive it. Throws Error (usage) for an unknown encoding.
  BlobSearch(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher);

  const ScopedSnapshot& scoped() const { return scoped_; }
  unsigned threads() const { return threads_; }
  const Matcher& matcher() const { return matcher_; }
  Searcher& searcher() { return searcher_; }
  BlobReader& reader() { return reader_; }
  bool is_exact() const { return exact_; }
  const Candidates& candidates() const { return candidates_; }
  const EncodingMap& encodings() const { return encodings_; }

  /// Returns whether a blob is searched at all.
  bool covers(BlobState blob) const {
    return blob.size() <= snapshot_.state.header().max_file_size &&
           (blob.is_indexed() || (binary_ && blob.kind() == BlobKind::binary));
  }
  bool covers(BlobId blob) const { return covers(state_of(blob)); }

  /// Returns whether Query::all_match leaves any blobs out.
  bool admits_all() const { return !admitted_; }
  /// Returns whether a blob's matches count, as far as Query::all_match goes. Any thread may call it.
  bool admits(BlobId blob) const { return !admitted_ || std::ranges::binary_search(*admitted_, blob); }

  /// Reports the admitted blobs that match. Returns false if the sink stopped it.
  bool run(const BlobSink& sink);
  /// Does the same for only a few candidates, which is a quick way to learn that there are matches.
  bool run_sample(const BlobSink& sink);
  /// Returns the memory that the matches reported so far take, if all are kept.
  std::size_t detail_bytes() const { return detail_bytes_; }

  // The steps of run(), for a caller that asks the engine in another way.

  Use use_of(BlobState blob) const;
  /// Returns whether a match in a blob that is not UTF-8 can be shown as it is.
  static bool is_readable(const MatchDetails& details);
  /// Returns, sorted, the versions that may match only once they are decoded. Those whose own bytes hold a
  /// candidate may be left out, as use_of() tells them.
  std::vector<VersionId> versions_to_decode();
  /// Returns the binary blobs, if they are searched. git may have pruned those that no ref reaches.
  std::vector<BlobId> binary_blobs() const;
  /// Returns whether a blob can say anything of the past or the future of a match: some commit in sight,
  /// selected or not, has it at a path of the scope, and it can still be read.
  bool may_matter(BlobId blob);
  /// Reads a blob whole and reports its matches, if it is covered and wanted, whether it is admitted or not.
  /// Returns false if the sink stopped it.
  bool report_whole(BlobId blob, const BlobSink& sink);

 private:
  class FirstPass;

  BlobState state_of(BlobId blob) const { return snapshot_.state.blob(blob); }
  void admit_only_full_matches(const Query& query);

  const ScopedSnapshot& scoped_;
  const Snapshot& snapshot_;
  const Matcher& matcher_;
  bool exact_;
  bool binary_;
  bool plain_ascii_;  // Whether the pattern finds the same in any encoding that keeps ASCII.
  unsigned threads_;
  Searcher searcher_;
  EncodingMap encodings_;
  BlobReader reader_;
  Prefilter prefilter_;
  Candidates candidates_;
  std::optional<std::vector<BlobId>> admitted_;  // Sorted.
  std::size_t detail_bytes_ = 0;
};

}  // namespace stoa::git
