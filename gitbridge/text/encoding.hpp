// Searches in files that are not UTF-8. The index holds their own bytes, so a prefilter is respelled to find
// candidates, and the candidates are decoded to be confirmed and printed.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <stoa/matcher.hpp>

#include "gitbridge/text/decoded.hpp"

namespace stoa::git {

class Codec;

/// Cheap to copy. All members may be called from several threads at once.
class Encoding {
 public:
  static Encoding windows_1252();
  /// Returns the encoding for text that no one has named one for: UTF-8 in the lines that mostly are, and
  /// Windows-1252 in the others.
  static Encoding guessed();
  static Encoding utf16le();
  static Encoding utf16be();
  /// Returns any encoding that iconv knows, or guessed() for an empty name. Throws Error (usage) for an
  /// unknown one.
  static Encoding named(std::string_view name);
  /// Returns UTF-16 in the byte order that the blob's mark names. Without a mark it is little-endian.
  static Encoding of_utf16(std::string_view blob);

  /// Turns bytes into UTF-8, without a UTF-16 byte-order mark at their start. Bytes that stand for no
  /// character become U+FFFD.
  Decoded decode(std::string_view bytes) const;

  /// Returns a prefilter that bytes in this encoding contain wherever their decoded text contains
  /// `prefilter`. It leaves out what cannot be respelled for sure: U+FFFD, stray bytes, and everything if the
  /// encoding has states.
  Prefilter encode(const Prefilter& prefilter) const;

  /// Returns the bytes below 0x80 that do not stand for themselves, such as the ESC of ISO-2022-JP. Without
  /// any, each line can be decoded alone.
  std::string shift_bytes() const;
  bool keeps_ascii() const { return shift_bytes().empty(); }
  /// Returns whether the shift bytes are all controls, so that plain ASCII text reads as it is.
  bool keeps_printable_ascii() const;
  bool is_single_byte() const;
  /// Returns another way in which the same bytes are read, if there is one: with ¥ for the backslash, or with
  /// accents apart from their letters.
  std::optional<Encoding> alternative() const;

  /// Two encodings that named() gave are equal if their names were spelled alike.
  bool operator==(const Encoding&) const = default;

 private:
  explicit Encoding(std::shared_ptr<const Codec> codec) : codec_(std::move(codec)) {}

  std::shared_ptr<const Codec> codec_;
};

/// Returns whether all bytes stood for characters.
bool is_clean(const Decoded& decoded);

/// Returns readable text for bytes that may be in the encoding `likely`. Valid UTF-8 beyond ASCII stays as it
/// is.
std::string to_utf8(std::string_view bytes, const Encoding& likely = Encoding::guessed());

/// Does the same for bytes that say which encoding they are in. An unknown or plainly wrong name counts as
/// none.
std::string declared_to_utf8(std::string_view bytes, std::string_view name);

}  // namespace stoa::git
