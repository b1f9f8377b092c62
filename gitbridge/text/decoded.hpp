#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa::git {

/// Text that was turned into UTF-8, with the way back to the bytes that it came from, its source.
/// A look-up costs a binary search and a walk over a few dozen bytes.
class Decoded {
 public:
  std::string text;  ///< Always valid UTF-8. The look-ups need it in place and unchanged.

  /// Returns where the character that holds this byte of `text` starts in the source. The end gives the end.
  Offset source_offset(Offset in_text) const;
  /// Returns where the character that holds this byte of the source starts in `text`. The end gives the end,
  /// and a byte that stands for no character gives the next character.
  Offset text_offset(Offset in_source) const;

  /// Appends a character for which the next `source_size` bytes of the source stand.
  void append(char32_t code, std::uint32_t source_size);
  /// Appends the next bytes of the source, which must be ASCII and stand for themselves.
  void append_ascii(std::string_view bytes);
  /// Passes over bytes of the source that stand for nothing, as a byte-order mark does.
  void skip(std::uint32_t source_size);

 private:
  /// The start of some characters that are equally long in the source. They are few unless all are ASCII.
  struct Piece {
    Offset in_text = 0;
    Offset in_source = 0;
    std::uint16_t source_size = 0;
    bool ascii = true;
  };

  /// Starts a new piece, unless the last one can take such a character.
  void prepare_piece(std::uint32_t source_size, bool ascii);

  std::vector<Piece> pieces_;
  Offset source_end_ = 0;
  bool skipped_ = false;
};

}  // namespace stoa::git
