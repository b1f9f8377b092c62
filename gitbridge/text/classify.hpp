// What kind of text a blob holds.
#pragma once

#include <cstdint>
#include <string_view>

namespace stoa::git {

/// These numbers are stored in the index.
enum class BlobKind : std::uint8_t {
  unread = 0,     ///< New, or too large when it was met.
  utf8 = 1,       ///< Valid UTF-8, of which ASCII is a part.
  legacy = 2,     ///< Text that is not valid UTF-8.
  utf16 = 3,      ///< Starts with a UTF-16 byte-order mark.
  lfs = 4,        ///< Valid UTF-8 that stands in for a file kept by Git LFS.
  binary = 5,     ///< See looks_binary().
  missing = 6,    ///< Absent from the repository.
  submodule = 7,  ///< The one pseudo-blob that stands for every submodule.
};

/// Returns the kind of a blob that is present. It reads the blob at most once, at nearly the speed of memory.
BlobKind classify(std::string_view blob);

/// Returns whether there is a NUL in the first 8,000 bytes, which is git's rule, and no UTF-16 byte-order
/// mark.
bool looks_binary(std::string_view blob);

/// Returns whether bytes are UTF-8, or are more likely that with some damage than text in a single-byte
/// encoding.
bool is_mostly_utf8(std::string_view bytes);

/// Returns whether the blob starts with a UTF-16 byte-order mark of either order.
bool has_utf16_mark(std::string_view blob);

}  // namespace stoa::git
