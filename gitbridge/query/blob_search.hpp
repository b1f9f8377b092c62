// The engine's search, for blobs in any encoding. The index holds every text blob's own bytes, and one pass
// serves UTF-8 and all that reads alike in other encodings. For the rest, the tree is asked for the clue as
// that encoding spells it, and only the blobs that it names are decoded.
#pragma once

#include <functional>
#include <optional>

#include "gitbridge/index/index.hpp"
#include "gitbridge/query/blob_hit.hpp"
#include "gitbridge/query/query.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

struct BlobSink {
  /// No text is read on behalf of a blob that is not wanted.
  std::function<bool(BlobId)> wants;
  /// Gets each blob once, with at least one hit, and returns whether to go on.
  std::function<bool(BlobId, BlobHits&&)> take;
};

class BlobSearch {
 public:
  /// The index and the matcher must outlive it. Of the query, the scope is not used.
  BlobSearch(const Index& index, const Query& query, const Matcher& matcher);

  const Candidates& candidates() const { return candidates_; }
  /// Whether a blob is searched at all.
  bool covers(BlobId blob) const;

  /// Returns false if the sink stopped it. With `whole_blobs`, the matcher is shown all of each blob that
  /// holds a candidate, and not only the lines around it.
  bool run(const BlobSink& sink, bool whole_blobs = false);
  /// Like run(), for only a few candidates.
  bool run_sample(const BlobSink& sink);
  /// What the findings that were reported so far take, if all are kept.
  std::size_t finding_bytes() const { return finding_bytes_; }

  /// Reads one blob whole.
  BlobHits hits_in_blob(BlobId blob);
  /// The same, some lines at a time where matches cannot span lines. Returns false if `take` did.
  bool hits_in_parts(BlobId blob, const std::function<bool(BlobHits&&)>& take);
  std::vector<TextLine> lines_of(BlobId blob);

 private:
  class FirstPass;

  BlobState state_of(BlobId blob) const { return snapshot_.state.blobs()[raw(blob)]; }
  std::shared_ptr<const Text> text_of(BlobId blob);
  std::optional<Encoding> encoding_of(BlobId blob, std::string_view bytes) const;
  bool report_whole(BlobId blob, const BlobSink& sink);
  bool run_decoded(BlobKind kind, std::vector<VersionId> versions, const BlobSink& sink);

  const Index& index_;
  const Snapshot& snapshot_;
  const Matcher& matcher_;
  Encoding legacy_;
  bool guessed_;  // Whether the user named no encoding.
  bool exact_;
  bool binary_;
  bool overlapping_;
  bool decodes_legacy_;  // Whether decoding a legacy blob can find what its bytes do not.
  TextReader reader_;
  Clue clue_;
  Candidates candidates_;
  std::size_t finding_bytes_ = 0;
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only binary blobs are read from git.
};

}  // namespace stoa::git
