// Unicode can write é as one character or as e and an accent. Most keyboards give the first, and macOS has
// long given the second for the names of files. They look alike, and do not match each other.
#pragma once

#include <string>
#include <vector>

namespace stoa::git {

enum class UnicodeForm { composed, decomposed };  ///< NFC and NFD.

/// Returns the texts in that normal form. One that is not valid UTF-8 stays as it is.
std::vector<std::string> in_unicode_form(std::vector<std::string> texts, UnicodeForm form);

}  // namespace stoa::git
