// UTF-8 as found in files, where any byte may be out of place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace stoa::utf8 {

inline constexpr char32_t replacement = 0xFFFD;

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// Returns the text without any byte-order mark at its start.
inline std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
}

/// A byte that is part of no valid sequence counts as one character, with this code plus its value.
inline constexpr char32_t first_stray = 0x110000;

struct Character {
  char32_t code = 0;
  std::uint32_t size = 0;  ///< It has from 1 to 4 bytes.

  bool valid() const { return code < first_stray; }
};

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// Does what decode() does, for a first byte of 0x80 or more.
Character decode_beyond_ascii(std::string_view text, std::size_t at);

/// Returns the character that starts at `at`, which must be less than the size of `text`. Overlong forms,
/// surrogates and codes past U+10FFFF are stray bytes.
inline Character decode(std::string_view text, std::size_t at = 0) {
  const auto byte = static_cast<unsigned char>(text[at]);
  return byte < 0x80 ? Character{byte, 1} : decode_beyond_ascii(text, at);
}

/// Returns the character that ends at `end`, which must be more than 0.
Character decode_before(std::string_view text, std::size_t end);

/// Returns the codes of all characters, stray bytes included.
std::u32string decode_all(std::string_view text);

/// Appends a character's bytes, as the inverse of decode(): the code of a stray byte gives that byte.
void append(std::string& text, char32_t code);
std::string encode(char32_t code);

/// Returns how many bytes at the start of `text` are below 0x80.
std::size_t ascii_prefix(std::string_view text);

/// Returns whether `text` has no stray byte. It runs at nearly the speed of memory, with the widest vectors
/// that the processor has.
bool is_valid(std::string_view text);

/// Returns `text` with U+FFFD for each stray byte.
std::string replace_invalid(std::string_view text);

}  // namespace stoa::utf8
