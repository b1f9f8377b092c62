// Scans of byte strings, several bytes at a time.
#pragma once

#include <cstdint>
#include <string_view>

namespace stoa {

/// The number of LF bytes.
std::uint32_t count_lines(std::string_view text);

/// How many bytes the two have in common at their starts, and at their ends.
std::uint32_t common_prefix(std::string_view one, std::string_view other);
std::uint32_t common_suffix(std::string_view one, std::string_view other);

}  // namespace stoa
