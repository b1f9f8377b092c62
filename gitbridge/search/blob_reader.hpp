// Reading single blobs whole, in their encodings. Text comes from the index, and binary files from git.
#pragma once

#include <functional>
#include <optional>

#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/scope/query.hpp"
#include "gitbridge/search/encoding_map.hpp"
#include "gitbridge/search/readings.hpp"

namespace stoa::git {

/// Only one thread at a time may call the members that are not const.
class BlobReader {
 public:
  /// All but the query must outlive it.
  BlobReader(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher, Searcher& searcher,
             const EncodingMap& encodings);

  /// Returns the blob's own bytes. Throws Error (git) for a binary blob that git has pruned.
  std::shared_ptr<const Text> text_of(BlobId blob);
  /// Returns whether git still has the blob.
  bool is_in_repository(BlobId blob);

  /// Returns the matches in the bytes of a whole file, read as UTF-8 and in that encoding.
  Occurrences hits_in(std::string_view bytes, const Encoding& encoding, Quota quota) const;
  /// Hands the matches of a file to `take`, some lines at a time where matches cannot span lines. Returns
  /// false if `take` did.
  bool hits_in_parts(BlobId blob, PathId path, Quota quota, const std::function<bool(Occurrences&&)>& take);
  /// Returns whether some bytes from elsewhere match, as they would in a file without attributes.
  bool matches(std::string_view bytes) const;

  /// Returns every line of a file, decoded. Line n is element n - 1.
  std::vector<TextLine> lines_of(BlobId blob, PathId path);
  /// Returns the whole text of each occurrence in a file, as valid UTF-8.
  std::vector<std::string> matched_texts(BlobId blob, PathId path, std::span<const Occurrence> occurrences);

 private:
  ObjectStore& objects();
  std::vector<Reading> readings_in(std::string_view bytes, const Encoding& encoding) const;
  std::vector<Reading> readings_at(BlobId blob, PathId path, std::string_view bytes) const;

  const ScopedSnapshot& scoped_;
  const Matcher& matcher_;
  Searcher& searcher_;
  const EncodingMap& encodings_;
  bool exact_;
  bool binary_;
  bool overlapping_;
  bool denies_text_;  // Whether the bytes of a line may match only because they are not decoded.
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // It is opened for the first binary blob.
};

}  // namespace stoa::git
