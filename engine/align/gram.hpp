#pragma once

#include <cstdint>

#include <stoa/alignment.hpp>

#include "base/bytes.hpp"

namespace stoa {

/// Common text is recognised by the hashes of this many bytes.
constexpr Offset gram_size = 32;

/// Returns the hash of the gram_size bytes at `gram`. Each word has a large odd factor of its own, so that
/// their order counts, and the last step mixes all bits into the high half.
inline std::uint32_t gram_hash(const char* gram) {
  const auto word = [gram](std::size_t number) { return load<std::uint64_t>(gram + 8 * number); };
  const std::uint64_t sum = word(0) * 0x9e3779b97f4a7c15U + word(1) * 0xc2b2ae3d27d4eb4fU +
                            word(2) * 0x165667b19e3779f9U + word(3) * 0xd6e8feb86659fd93U;
  return static_cast<std::uint32_t>(((sum ^ (sum >> 32)) * 0x9e3779b97f4a7c15U) >> 32);
}

}  // namespace stoa
