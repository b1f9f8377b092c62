// The way from a blob to its lines.
#pragma once

#include <memory>
#include <mutex>

#include "base/lru_cache.hpp"
#include "gitbridge/diff/file_lines.hpp"
#include "gitbridge/search/encoding_map.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

/// One line of one file of a commit, or several that follow each other.
struct LinePlace {
  CommitId commit{};
  PathId path{};
  BlobId blob{};
  std::uint32_t line = 0;  ///< It counts from 0.
  std::uint32_t count = 1;

  std::uint32_t end() const { return line + count; }
  auto operator<=>(const LinePlace&) const = default;
};

/// Reads blobs, and keeps the last ones. For one thread. All three must outlive it, and it must outlive the
/// lines that it gives.
class FileReader {
 public:
  FileReader(const Snapshot& snapshot, Searcher& searcher, const EncodingMap& encodings)
      : snapshot_(snapshot), searcher_(searcher), encodings_(encodings) {}
  /// Makes a reader for another thread. The two share the whole texts that they read, and only the first may
  /// show().
  FileReader(const FileReader& sibling, Searcher& searcher)
      : snapshot_(sibling.snapshot_),
        searcher_(searcher),
        encodings_(sibling.encodings_),
        texts_(sibling.texts_) {}
  FileReader(const FileReader&) = delete;
  FileReader& operator=(const FileReader&) = delete;

  const Snapshot& snapshot() const { return snapshot_; }
  Searcher& searcher() const { return searcher_; }

  /// Returns whether the blob is text that the index holds, within the limit on sizes.
  bool can_read(BlobId blob) const;
  /// Returns the lines of a blob, for which can_read() must hold.
  std::shared_ptr<const FileLines> read(BlobId blob);
  /// Returns the bytes of such a blob as they are stored.
  std::shared_ptr<const Text> text_of(BlobId blob);
  /// Returns about how much memory all that it has given out took, for those who keep some.
  std::size_t bytes_read() const { return bytes_read_; }

  /// Returns the first line of a place, decoded for showing, as an empty match at its start.
  Occurrence show(const LinePlace& place);
  /// Returns all lines of a place, decoded and whole. Each has its line end.
  std::string show_all(const LinePlace& place);

 private:
  static constexpr std::size_t most_kept_bytes = std::size_t{32} << 20;

  struct SharedTexts {
    std::mutex mutex;
    LruCache<BlobId, std::shared_ptr<const Text>> kept{most_kept_bytes};
  };

  bool needs_no_decoding(BlobId blob) const;

  const Snapshot& snapshot_;
  Searcher& searcher_;
  const EncodingMap& encodings_;
  std::shared_ptr<SharedTexts> texts_ = std::make_shared<SharedTexts>();
  LruCache<BlobId, std::shared_ptr<const FileLines>> kept_{most_kept_bytes};
  std::size_t bytes_read_ = 0;
};

}  // namespace stoa::git
