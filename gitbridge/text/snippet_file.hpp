// Snippets from files, in the forms that editors save. A file is read as a blob would be: as UTF-16 if it has
// that byte-order mark, as UTF-8 if it is valid, and otherwise in `encoding`. A
// binary file keeps its own bytes. A byte-order mark is never part of the result.
// Each function throws Error (usage) if `encoding` is unknown.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::git {

/// Which files are turned into UTF-8. The others keep their own bytes.
enum class Decoding { any, utf16_only, none };

/// Gives the name of an encoding, or none for a guess. It is asked only for a file that may need one.
using EncodingName = std::function<std::string()>;

/// Returns the whole text.
std::string text_from_file(std::string_view bytes, Decoding decoding, const EncodingName& encoding);

/// Returns the whole text without its last line break.
std::string snippet_from_file(std::string_view bytes, Decoding decoding, const EncodingName& encoding);

/// Returns each line that is not empty, without its LF or CRLF.
std::vector<std::string> snippets_from_lines(std::string_view bytes, Decoding decoding,
                                             const EncodingName& encoding);

}  // namespace stoa::git
