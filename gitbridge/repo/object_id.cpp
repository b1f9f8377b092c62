#include "gitbridge/repo/object_id.hpp"

#include <algorithm>

#include "base/hex.hpp"

namespace stoa::git {
namespace {

int digit_value(char digit) {
  if (digit >= '0' && digit <= '9') return digit - '0';
  if (digit >= 'a' && digit <= 'f') return digit - 'a' + 10;
  if (digit >= 'A' && digit <= 'F') return digit - 'A' + 10;
  return -1;
}

}  // namespace

ObjectId ObjectId::from_bytes(std::string_view bytes) {
  ObjectId id;
  id.size_ = static_cast<std::uint8_t>(std::min(bytes.size(), max_size));
  bytes.copy(id.bytes_.data(), id.size_);
  return id;
}

std::optional<ObjectId> ObjectId::from_hex(std::string_view hex) {
  if (hex.size() != 40 && hex.size() != 64) return std::nullopt;
  ObjectId id;
  id.size_ = static_cast<std::uint8_t>(hex.size() / 2);
  for (std::size_t k = 0; k < id.size_; ++k) {
    const int high = digit_value(hex[2 * k]);
    const int low = digit_value(hex[2 * k + 1]);
    if (high < 0 || low < 0) return std::nullopt;
    id.bytes_[k] = static_cast<char>(high * 16 + low);
  }
  return id;
}

char* ObjectId::write_hex(char* out) const { return stoa::write_hex(bytes(), out); }

std::string ObjectId::hex() const {
  std::string text(2 * bytes().size(), '0');
  write_hex(text.data());
  return text;
}

}  // namespace stoa::git
