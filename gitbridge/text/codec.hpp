// The kinds of encoding that stand behind class Encoding.
#pragma once

#include <bit>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/text/decoded.hpp"

namespace stoa::git {

/// Returns every byte string that decodes to a character, or nothing if they cannot all be named.
using Speller = std::function<std::optional<std::vector<std::string>>(char32_t code)>;

/// All members may be called from several threads at once.
class Codec {
 public:
  virtual ~Codec() = default;

  virtual Decoded decode(std::string_view bytes) const = 0;
  /// Returns the way back from characters to bytes, which may take a few milliseconds. The result must not
  /// outlive the codec, and must not be asked for U+FFFD.
  virtual Speller speller() const = 0;
  /// Returns the bytes below 0x80 that do not simply stand for themselves where a character starts.
  virtual std::string shift_bytes() const = 0;
  virtual bool is_single_byte() const { return false; }
  /// Returns another way in which the same bytes are read, or null.
  virtual std::shared_ptr<const Codec> alternative() const { return nullptr; }
};

/// Returns a codec from a table of the character for each of the 256 bytes, with U+FFFD where there is none.
std::shared_ptr<const Codec> single_byte_codec(std::u32string characters);
/// Returns such a codec in which a letter and the marks after it become one character where Unicode has one,
/// as most text is written. Its alternative leaves them apart.
std::shared_ptr<const Codec> composing_codec(std::u32string characters);
/// Returns a codec that reads each line as UTF-8 if it mostly is, and its stray bytes and all other lines by
/// `fallback`. That is a table as for single_byte_codec(), which must keep ASCII.
std::shared_ptr<const Codec> guessing_codec(std::u32string fallback);
std::shared_ptr<const Codec> utf16_codec(std::endian order);
/// Returns the codec that iconv has for the name, or null if it has none.
std::shared_ptr<const Codec> iconv_codec(const std::string& name);

}  // namespace stoa::git
