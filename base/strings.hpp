// Scanning and cutting byte strings.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace stoa {

/// Returns the number of LF bytes.
std::uint32_t count_lines(std::string_view text);
/// Copies the bytes that come after the space in ASCII's order, and returns their number. `out` must have
/// room for the whole text.
std::size_t copy_visible(std::string_view text, char* out);
/// Appends the offset after each LF. The text must be shorter than 4 GiB.
void find_line_ends(std::string_view text, std::vector<std::uint32_t>& ends);

/// These return how many bytes the two have in common at their starts, and at their ends.
std::uint32_t common_prefix(std::string_view one, std::string_view other);
std::uint32_t common_suffix(std::string_view one, std::string_view other);

/// Returns where `needle`, which must not be empty, first stands in `text`, or npos. The time is linear.
std::size_t find_bytes(std::string_view text, std::string_view needle);

/// Returns a line without the CR at its end, if it has one.
inline std::string_view without_return(std::string_view line) {
  return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
}

/// Returns whether a list has a word. The list must have a space before and after each of its words.
bool lists_word(std::string_view words, std::string_view word);

/// Returns the non-empty pieces of `text` between separators.
std::vector<std::string_view> split(std::string_view text, char separator = '\n');

}  // namespace stoa
