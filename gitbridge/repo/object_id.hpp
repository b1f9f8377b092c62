#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace stoa::git {

/// The name of a git object: 20 bytes of SHA-1 or 32 of SHA-256.
class ObjectId {
 public:
  static constexpr std::size_t max_size = 32;

  ObjectId() = default;
  /// Returns the id with these raw bytes, of which there must be at most max_size.
  static ObjectId from_bytes(std::string_view bytes);
  /// Parses an id, or returns nothing unless `hex` is 40 or 64 hexadecimal digits.
  static std::optional<ObjectId> from_hex(std::string_view hex);

  std::string_view bytes() const { return {bytes_.data(), size_}; }
  std::string hex() const;
  /// Writes twice as many characters as there are bytes, and returns their end.
  char* write_hex(char* out) const;

  bool operator==(const ObjectId&) const = default;
  std::strong_ordering operator<=>(const ObjectId& other) const { return bytes() <=> other.bytes(); }

  struct Hash {
    std::size_t operator()(const ObjectId& id) const noexcept {
      std::size_t word = 0;
      std::memcpy(&word, id.bytes_.data(), sizeof word);
      return word;
    }
  };

 private:
  std::array<char, max_size> bytes_{};
  std::uint8_t size_ = 0;
};

}  // namespace stoa::git
