#include "gitbridge/text/codec.hpp"

#include <algorithm>
#include <utility>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {
namespace {

class SingleByteCodec : public Codec {
 public:
  explicit SingleByteCodec(std::u32string characters) : characters_(std::move(characters)) {
    for (char32_t byte = 0; byte < 0x80; ++byte) {
      if (characters_[byte] != byte) shift_bytes_ += static_cast<char>(byte);
    }
  }

  Decoded decode(std::string_view bytes) const override {
    Decoded decoded;
    decoded.text.reserve(bytes.size());
    append(bytes, decoded);
    return decoded;
  }

  Speller speller() const override {
    return [this](char32_t code) { return bytes_for(code); };
  }

  std::string shift_bytes() const override { return shift_bytes_; }
  bool is_single_byte() const override { return true; }

 protected:
  const std::u32string& characters() const { return characters_; }
  char32_t character_for(char byte) const { return characters_[static_cast<unsigned char>(byte)]; }

  void append(std::string_view bytes, Decoded& decoded) const {
    while (!bytes.empty()) {
      const std::size_t plain = shift_bytes_.empty() ? utf8::ascii_prefix(bytes) : 0;
      decoded.append_ascii(bytes.substr(0, plain));
      if (plain == bytes.size()) break;
      decoded.append(character_for(bytes[plain]), 1);
      bytes.remove_prefix(plain + 1);
    }
  }

  std::vector<std::string> bytes_for(char32_t code) const {
    std::vector<std::string> spellings;
    for (std::size_t byte = 0; byte < characters_.size(); ++byte) {
      if (characters_[byte] == code) spellings.emplace_back(1, static_cast<char>(byte));
    }
    return spellings;
  }

 private:
  std::u32string characters_;
  std::string shift_bytes_;
};

class ComposingCodec final : public SingleByteCodec {
 public:
  using SingleByteCodec::SingleByteCodec;

  Decoded decode(std::string_view bytes) const override {
    Decoded decoded;
    for (std::size_t at = 0; at < bytes.size();) {
      char32_t code = character_for(bytes[at]);
      std::uint32_t size = 1;
      for (; size <= most_marks && at + size < bytes.size(); ++size) {
        const std::optional<char32_t> composed = compose(code, character_for(bytes[at + size]));
        if (!composed) break;
        code = *composed;
      }
      decoded.append(code, size);
      at += size;
    }
    return decoded;
  }

  Speller speller() const override {
    std::vector<std::pair<char32_t, std::string>> forms;
    for (int byte = 0; byte < 256; ++byte)
      forms.emplace_back(characters()[byte], std::string(1, static_cast<char>(byte)));
    // The list grows while it is read: each form that composes with a mark adds a longer form.
    for (std::size_t next = 0; next < forms.size() && forms[next].second.size() <= most_marks; ++next) {
      for (int mark = 0; mark < 256; ++mark) {
        if (const auto composed = compose(forms[next].first, characters()[mark]))
          forms.emplace_back(*composed, forms[next].second + static_cast<char>(mark));
      }
    }
    return [forms](char32_t code) {
      std::vector<std::string> spellings;
      for (const auto& [character, bytes] : forms) {
        if (character == code) spellings.push_back(bytes);
      }
      return spellings;
    };
  }

  std::shared_ptr<const Codec> alternative() const override { return single_byte_codec(characters()); }

 private:
  /// A letter takes at most this many marks, as in Vietnamese.
  static constexpr std::uint32_t most_marks = 2;
};

class GuessingCodec final : public SingleByteCodec {
 public:
  using SingleByteCodec::SingleByteCodec;

  Decoded decode(std::string_view bytes) const override {
    Decoded decoded;
    decoded.text.reserve(bytes.size());
    while (!bytes.empty()) {
      const std::size_t plain = utf8::ascii_prefix(bytes);
      decoded.append_ascii(bytes.substr(0, plain));
      const std::string_view line = bytes.substr(plain, bytes.find('\n', plain) - plain);
      if (is_mostly_utf8(line)) {
        append_utf8(line, decoded);
      } else {
        append(line, decoded);
      }
      bytes.remove_prefix(plain + line.size());
    }
    return decoded;
  }

  Speller speller() const override {
    return [this](char32_t code) {
      std::vector<std::string> spellings = bytes_for(code);
      if (code >= 0x80) spellings.push_back(utf8::encode(code));
      return spellings;
    };
  }

 private:
  void append_utf8(std::string_view line, Decoded& decoded) const {
    for (std::size_t at = 0; at < line.size();) {
      const utf8::Character next = utf8::decode(line, at);
      decoded.append(next.valid() ? next.code : character_for(line[at]), next.size);
      at += next.size;
    }
  }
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
      // Each half of a surrogate pair holds ten bits of the character.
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

  std::string shift_bytes() const override {
    std::string all;
    for (int byte = 0; byte < 0x80; ++byte) all += static_cast<char>(byte);
    return all;
  }

 private:
  static constexpr char32_t byte_order_mark = 0xFEFF;
  static constexpr char32_t high_half = 0xD800;
  static constexpr char32_t low_half = 0xDC00;
  static constexpr char32_t first_pair = 0x10000;

  static bool is_in(char32_t half, char32_t unit) { return (unit & 0xFC00) == half; }

  /// Returns the 16-bit unit at an offset, or 0 past the end.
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

std::shared_ptr<const Codec> composing_codec(std::u32string characters) {
  return std::make_shared<ComposingCodec>(std::move(characters));
}

std::shared_ptr<const Codec> guessing_codec(std::u32string fallback) {
  return std::make_shared<GuessingCodec>(std::move(fallback));
}

std::shared_ptr<const Codec> utf16_codec(std::endian order) { return std::make_shared<Utf16Codec>(order); }

}  // namespace stoa::git
