// What is known of the terminal, and how text fits on it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace stoa::cli {

/// Returns whether standard output is a pager that git started for this command, as `git -p stoa` does.
bool inside_gits_pager();
/// Returns COLUMNS, or else the width of the terminal at this file descriptor, or else 80.
std::size_t terminal_width(int file);
/// Returns whether the locale's name says that the terminal shows UTF-8.
bool shows_utf8();

/// Returns how many columns the text takes. It must hold no control characters.
std::size_t width_of(std::string_view text);
/// These return the longest start, and the longest end, of such a text that takes at most `width` columns.
std::string_view head_within(std::string_view text, std::size_t width);
std::string_view tail_within(std::string_view text, std::size_t width);

/// These fill the text up to `width` columns with spaces, after it or before it.
std::string padded(std::string text, std::size_t width);
std::string right_aligned(const std::string& text, std::size_t width);

}  // namespace stoa::cli
