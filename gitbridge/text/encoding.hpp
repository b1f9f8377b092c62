// Searches in files that are not UTF-8. The index holds their own bytes, so a clue is respelled to find
// candidates, and the candidates are decoded to be confirmed and printed.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "engine/search/matcher.hpp"
#include "gitbridge/text/decoded.hpp"

namespace stoa::git {

class Codec;

/// Cheap to copy. All members may be called from several threads at once.
class Encoding {
 public:
  static Encoding windows_1252();
  static Encoding utf16le();
  static Encoding utf16be();
  /// Any that iconv knows. An empty name gives Windows-1252. Throws Error (usage) for an unknown one.
  static Encoding named(std::string_view name);
  /// The byte order that the blob's mark names. Without a mark it is little-endian.
  static Encoding of_utf16(std::string_view blob);

  /// Drops a UTF-16 byte-order mark at the start. Bytes that stand for no character become U+FFFD.
  Decoded decode(std::string_view bytes) const;

  /// A clue that bytes in this encoding contain wherever their decoded text contains `clue`. It leaves out
  /// what cannot be respelled for sure: U+FFFD, stray bytes, and everything if the encoding has states.
  Clue encode(const Clue& clue) const;

  /// Whether each byte is one character, and those below 0x80 are ASCII.
  bool extends_ascii() const;

 private:
  explicit Encoding(std::shared_ptr<const Codec> codec) : codec_(std::move(codec)) {}

  std::shared_ptr<const Codec> codec_;
};

/// Readable text from any bytes. Valid UTF-8 stays as it is. Anything else is read in the declared
/// encoding, or as Windows-1252 if that is empty or unknown. Never throws Error.
std::string to_utf8(std::string_view bytes, std::string_view declared_encoding = {});

}  // namespace stoa::git
