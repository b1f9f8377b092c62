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

/// Every byte string that decodes to a character, or std::nullopt if they cannot all be named.
using Speller = std::function<std::optional<std::vector<std::string>>(char32_t code)>;

/// All members may be called from several threads at once.
class Codec {
 public:
  virtual ~Codec() = default;

  virtual Decoded decode(std::string_view bytes) const = 0;
  /// May take a few milliseconds. The result must not outlive the codec, and is never asked for U+FFFD.
  virtual Speller speller() const = 0;
  virtual bool extends_ascii() const { return false; }
};

/// The character for each of the 256 bytes, with U+FFFD where there is none.
std::shared_ptr<const Codec> single_byte_codec(std::u32string characters);
std::shared_ptr<const Codec> utf16_codec(std::endian order);
/// Null if iconv does not know the name.
std::shared_ptr<const Codec> iconv_codec(const std::string& name);

}  // namespace stoa::git
