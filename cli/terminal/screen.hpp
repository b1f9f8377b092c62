// What is known of the terminal, and how text fits on it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace stoa::cli {

/// Whether standard output is the pager that git started for this command, as `git -p stoa` does.
bool inside_gits_pager();
/// COLUMNS, or the width of the terminal at this file descriptor, or 80.
std::size_t terminal_width(int file);
/// Whether the locale's name says that the terminal shows UTF-8.
bool shows_utf8();

/// How many columns this text takes. It holds no control characters.
std::size_t width_of(std::string_view text);
/// The longest start, and the longest end, of such a text that takes at most `width` columns.
std::string_view head_within(std::string_view text, std::size_t width);
std::string_view tail_within(std::string_view text, std::size_t width);

/// Spaces up to `width` columns, after the text or before it.
std::string padded(std::string text, std::size_t width);
std::string right_aligned(const std::string& text, std::size_t width);

}  // namespace stoa::cli
