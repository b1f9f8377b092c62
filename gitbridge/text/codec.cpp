#include "gitbridge/text/codec.hpp"

#include <utility>

#include "engine/match/utf8.hpp"

namespace stoa::git {
namespace {

class SingleByteCodec final : public Codec {
 public:
  explicit SingleByteCodec(std::u32string characters) : characters_(std::move(characters)) {
    for (char32_t byte = 0; byte < 0x80; ++byte) extends_ascii_ = extends_ascii_ && characters_[byte] == byte;
  }

  Decoded decode(std::string_view bytes) const override {
    Decoded decoded;
    decoded.text.reserve(bytes.size());
    while (!bytes.empty()) {
      const std::size_t plain = extends_ascii_ ? utf8::ascii_prefix(bytes) : 0;
      decoded.append_ascii(bytes.substr(0, plain));
      if (plain == bytes.size()) break;
      decoded.append(characters_[static_cast<unsigned char>(bytes[plain])], 1);
      bytes.remove_prefix(plain + 1);
    }
    return decoded;
  }

  Speller speller() const override {
    return [this](char32_t code) {
      std::vector<std::string> spellings;
      for (std::size_t byte = 0; byte < characters_.size(); ++byte) {
        if (characters_[byte] == code) spellings.emplace_back(1, static_cast<char>(byte));
      }
      return spellings;
    };
  }

  bool extends_ascii() const override { return extends_ascii_; }

 private:
  std::u32string characters_;
  bool extends_ascii_ = true;
};

class Utf16Codec final : public Codec {
 public:
  explicit Utf16Codec(std::endian order) : high_byte_(order == std::endian::big ? 0 : 1) {}

  Decoded decode(std::string_view bytes) const override {
    Decoded decoded;
    decoded.text.reserve(bytes.size() / 2);
    std::size_t at = unit_at(bytes, 0) == byte_order_mark ? 2 : 0;
    decoded.skip(static_cast<std::uint32_t>(at));
    for (; at + 2 <= bytes.size(); at += 2) {
      const char32_t unit = unit_at(bytes, at);
      if (is_in(high_half, unit) && is_in(low_half, unit_at(bytes, at + 2))) {
        at += 2;
        decoded.append(first_pair + ((unit - high_half) << 10 | (unit_at(bytes, at) - low_half)), 4);
      } else {
        decoded.append(is_in(high_half, unit) || is_in(low_half, unit) ? utf8::replacement : unit, 2);
      }
    }
    if (at < bytes.size()) decoded.append(utf8::replacement, 1);
    return decoded;
  }

  Speller speller() const override {
    return [this](char32_t code) {
      if (code < first_pair) return std::vector{bytes_of(code)};
      const char32_t bits = code - first_pair;
      return std::vector{bytes_of(high_half + (bits >> 10)) + bytes_of(low_half + (bits & 0x3FF))};
    };
  }

 private:
  static constexpr char32_t byte_order_mark = 0xFEFF;
  static constexpr char32_t high_half = 0xD800;
  static constexpr char32_t low_half = 0xDC00;
  static constexpr char32_t first_pair = 0x10000;

  static bool is_in(char32_t half, char32_t unit) { return (unit & 0xFC00) == half; }

  /// 0 past the end.
  char32_t unit_at(std::string_view bytes, std::size_t at) const {
    if (at + 2 > bytes.size()) return 0;
    const char32_t high = static_cast<unsigned char>(bytes[at + high_byte_]);
    return high << 8 | static_cast<unsigned char>(bytes[at + 1 - high_byte_]);
  }

  std::string bytes_of(char32_t unit) const {
    std::string bytes(2, static_cast<char>(unit & 0xFF));
    bytes[high_byte_] = static_cast<char>(unit >> 8);
    return bytes;
  }

  std::size_t high_byte_;
};

}  // namespace

std::shared_ptr<const Codec> single_byte_codec(std::u32string characters) {
  return std::make_shared<SingleByteCodec>(std::move(characters));
}

std::shared_ptr<const Codec> utf16_codec(std::endian order) { return std::make_shared<Utf16Codec>(order); }

}  // namespace stoa::git
