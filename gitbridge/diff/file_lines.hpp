// A file as a list of lines, for comparing. It is read from the index, never from git.
//
// The whole text of an old file lies in hundreds of versions, and a comparison needs only the lines around a
// few edits. So the text is read in *windows* of whole lines. A line that lies near a window, or near the
// start, is found by reading on from there. For any other, the whole text is read.
#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/diff/tokens.hpp"

namespace stoa::git {

/// The lines of a file, which count from 0. Views of them live as long as it does. A line that is passed in
/// must be one that it has(), or else Error (damaged_index) is thrown. For one thread.
class FileLines {
 public:
  /// Where the text of a version comes from.
  struct Source {
    Searcher* searcher = nullptr;
    VersionId version{};
    Offset size = 0;
    std::function<std::shared_ptr<const Text>()> read_whole;
  };

  /// Takes a whole text. UTF-16 is turned into UTF-8, and any other bytes stay as they are.
  explicit FileLines(std::shared_ptr<const Text> text);
  /// Reads as it is asked. The version must not be in UTF-16, and the searcher must outlive this.
  explicit FileLines(Source source);

  bool has(std::uint32_t number) const { return window_of(number) != nullptr; }
  /// Returns a line without its LF, but with any CR.
  std::string_view line(std::uint32_t number) const;
  /// Returns where a line starts.
  Offset start(std::uint32_t number) const;
  /// Returns a line's key_without_space().
  std::uint64_t key(std::uint32_t number) const;
  const Tokens& tokens(std::uint32_t number) const;
  /// Returns whether a line has no word. Blank lines and lone braces are alike by chance.
  bool is_trivial(std::uint32_t number) const;
  /// Returns whether a line can be had without reading.
  bool is_at_hand(std::uint32_t number) const { return find_window(number) != nullptr; }

  /// These three read the whole text. The last returns the share of their lines with words that two files
  /// have in common, from 0 to 1.
  std::uint32_t size() const { return whole().end(); }
  std::string_view bytes() const { return whole().bytes; }
  float kinship_with(const FileLines& other) const;

  /// These take positions up to byte_count(), and mean what they mean to a Searcher. The end of a text that
  /// ends in LF lies in the line after the last.
  Offset byte_count() const { return source_.size; }
  std::uint32_t line_at(Offset position) const;
  Offset line_start(Offset position) const;
  Offset line_end(Offset position) const;
  std::string read(std::span<const ByteRange> ranges) const;

  /// Takes note of whole lines that the caller has put together, so that they need not be read.
  void add_window(std::uint32_t first, Offset start, std::string bytes) const;
  /// Finds out which line holds a position, so that the lines around it can be read without the rest.
  void look_around(Offset position) const;

 private:
  struct Window {
    std::uint32_t first = 0;
    Offset offset = 0;
    std::string own_bytes;  ///< The window of the whole text has none.
    std::string_view bytes;
    std::vector<Offset> starts;       ///< They count from `offset`, and the last is the end of the bytes.
    std::vector<std::uint64_t> keys;  ///< Each is 0 until it is asked for.

    std::uint32_t end() const { return first + static_cast<std::uint32_t>(keys.size()); }
    Offset end_offset() const { return offset + starts.back(); }
    void split_lines();
  };

  Window* find_window(std::uint32_t number) const;
  /// Reads until a window has the line. Returns null if the file is shorter.
  Window* window_of(std::uint32_t number) const;
  Window& window_with(std::uint32_t number) const;
  /// Reads further lines on the way to this one. Returns false if the file ends before it.
  bool read_towards(std::uint32_t number) const;
  const Window& whole() const;
  void take_whole(std::shared_ptr<const Text> text) const;
  const std::vector<std::uint64_t>& sorted_keys() const;

  Source source_;
  // All below only keep what has been read.
  mutable std::shared_ptr<const Text> text_;  // It is null until the whole is read.
  mutable std::list<Window> all_windows_;
  mutable std::vector<Window*> windows_;  // They are in order, and none lies within another.
  mutable Window* last_used_ = nullptr;
  mutable unsigned reads_ = 0;
  mutable std::vector<std::uint64_t> sorted_keys_;
  mutable std::unordered_map<std::uint32_t, Tokens> tokens_;
};

}  // namespace stoa::git
