// Keeps text from a repository from being taken for anything else.
#pragma once

#include <string>
#include <string_view>

namespace stoa::cli {

/// Returns whether a terminal might obey this character, or reorder text by it: C0 but for the tab, DEL, C1,
/// the separators of lines and paragraphs, and the marks, overrides and isolates of bidirectional text.
bool is_control(char32_t code);

/// Returns `text` with an escape such as \x1b or \u202e for each such character, and one such as \xff for
/// each byte that is not UTF-8.
std::string escaped(std::string_view text);

/// Returns a path as git prints it: in double quotes with C's escapes if it holds a quote, a backslash, an
/// ASCII control character or, with `beyond_ascii` (core.quotePath), any byte of 0x80 or more.
std::string quoted_path(std::string_view path, bool beyond_ascii);

}  // namespace stoa::cli
