// Writing numbers and bytes in hexadecimal, in lower case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace stoa {

inline constexpr std::string_view hex_digits = "0123456789abcdef";

/// Returns the digits of `number`, with zeros in front if it has fewer than `least_digits`.
inline std::string to_hex(std::uint64_t number, std::size_t least_digits = 1) {
  std::string digits;
  for (; number != 0 || digits.size() < least_digits; number /= 16)
    digits.insert(digits.begin(), hex_digits[number % 16]);
  return digits;
}

/// Writes two digits for each byte to `out`, which must have room for them. Returns the end of the digits.
inline char* write_hex(std::string_view bytes, char* out) {
  for (const unsigned char byte : bytes) {
    *out++ = hex_digits[byte / 16];
    *out++ = hex_digits[byte % 16];
  }
  return out;
}

}  // namespace stoa
