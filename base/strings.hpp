// Scanning and cutting byte strings.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace stoa {

/// Returns the number of LF bytes.
std::uint32_t count_lines(std::string_view text);

/// These return how many bytes the two have in common at their starts, and at their ends.
std::uint32_t common_prefix(std::string_view one, std::string_view other);
std::uint32_t common_suffix(std::string_view one, std::string_view other);

/// Returns where `needle`, which must not be empty, first stands in `text`, or npos. The time is linear.
std::size_t find_bytes(std::string_view text, std::string_view needle);

/// Returns the non-empty pieces of `text` between separators.
std::vector<std::string_view> split(std::string_view text, char separator = '\n');

}  // namespace stoa
