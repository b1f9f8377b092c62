// A file as a list of lines, for comparing. It is read from the index, never from git.
#pragma once

#include <cassert>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <stoa/search.hpp>

#include "base/lru_cache.hpp"
#include "gitbridge/diff/tokens.hpp"
#include "gitbridge/search/encoding_map.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

/// The lines of a file, which count from 0. For one thread.
class FileLines {
 public:
  /// UTF-16 is turned into UTF-8, and any other bytes stay as they are.
  explicit FileLines(std::shared_ptr<const Text> text);

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::string_view bytes() const { return text_->bytes(); }
  /// Returns where a line starts. For the line after the last, that is the end of the text.
  Offset start(std::uint32_t line) const { return starts_[line]; }
  /// Returns a line without its LF, but with any CR.
  std::string_view line(std::uint32_t line) const {
    assert(line < size());
    const std::string_view whole(bytes().data() + starts_[line], starts_[line + 1] - starts_[line]);
    return {whole.data(), whole.size() - (whole.back() == '\n' ? 1 : 0)};
  }
  /// Returns the line that holds a byte. For the end of the text, that is the one after the last.
  std::uint32_t line_at(Offset position) const;
  /// Returns a line's key_without_space().
  std::uint64_t key(std::uint32_t number) const {
    if (keys_[number] == 0) keys_[number] = key_without_space(line(number));
    return keys_[number];
  }
  const Tokens& tokens(std::uint32_t number) const;
  /// Returns whether a line has no word. Blank lines and lone braces are alike by chance.
  bool is_trivial(std::uint32_t number) const;
  /// Returns the share of their lines with words that two files have in common, from 0 to 1.
  float kinship_with(const FileLines& other) const;

 private:
  const std::vector<std::uint64_t>& sorted_keys() const;

  std::shared_ptr<const Text> text_;
  std::vector<Offset> starts_;
  mutable std::vector<std::uint64_t> keys_;  // 0 until they are asked for.
  mutable std::vector<std::uint64_t> sorted_keys_;
  mutable std::unordered_map<std::uint32_t, Tokens> tokens_;
};

/// One line of one file of a commit.
struct LinePlace {
  CommitId commit{};
  PathId path{};
  BlobId blob{};
  std::uint32_t line = 0;  ///< It counts from 0.

  auto operator<=>(const LinePlace&) const = default;
};

/// Reads blobs, and keeps the last ones. For one thread. All three must outlive it.
class FileReader {
 public:
  FileReader(const Snapshot& snapshot, Searcher& searcher, const EncodingMap& encodings)
      : snapshot_(snapshot), searcher_(searcher), encodings_(encodings) {}
  /// Makes a reader for another thread. The two share the texts that they read, and only the first may
  /// show().
  FileReader(const FileReader& sibling, Searcher& searcher)
      : snapshot_(sibling.snapshot_),
        searcher_(searcher),
        encodings_(sibling.encodings_),
        texts_(sibling.texts_) {}

  /// Returns whether the blob is text that the index holds, within the limit on sizes.
  bool can_read(BlobId blob) const;
  /// Returns the lines of a blob, for which can_read() must hold.
  std::shared_ptr<const FileLines> read(BlobId blob);
  /// Returns a line, decoded for showing, as an empty match at its start.
  Occurrence show(const LinePlace& place);

 private:
  static constexpr std::size_t most_kept_bytes = std::size_t{32} << 20;

  struct SharedTexts {
    std::mutex mutex;
    LruCache<BlobId, std::shared_ptr<const Text>> kept{most_kept_bytes};
  };

  std::shared_ptr<const Text> text_of(BlobId blob);

  const Snapshot& snapshot_;
  Searcher& searcher_;
  const EncodingMap& encodings_;
  std::shared_ptr<SharedTexts> texts_ = std::make_shared<SharedTexts>();
  LruCache<BlobId, std::shared_ptr<const FileLines>> kept_{most_kept_bytes};
};

}  // namespace stoa::git
