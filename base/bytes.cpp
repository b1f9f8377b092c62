#include "base/bytes.hpp"

#include <xxhash.h>

#include <stoa/error.hpp>

namespace stoa {

void throw_damaged(std::string_view what) {
  throw Error(ErrorCode::damaged_index, "the index is damaged: " + std::string(what));
}

std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace stoa
