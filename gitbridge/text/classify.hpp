// What kind of text a blob holds.
#pragma once

#include <cstdint>
#include <string_view>

namespace stoa::git {

enum class TextKind : std::uint8_t {
  utf8,         ///< Valid UTF-8, of which ASCII is a part.
  legacy,       ///< Text that is not valid UTF-8.
  utf16,        ///< Starts with a UTF-16 byte-order mark.
  binary,       ///< See looks_binary().
  lfs_pointer,  ///< Valid UTF-8 that stands in for a file kept by Git LFS.
};

/// Reads the blob at most once, at nearly the speed of memory.
TextKind classify(std::string_view blob);

/// Whether there is a NUL in the first 8,000 bytes, which is git's rule, and no UTF-16 byte-order mark.
bool looks_binary(std::string_view blob);

/// Whether the blob starts with a UTF-16 byte-order mark of either order.
bool has_utf16_mark(std::string_view blob);

}  // namespace stoa::git
