// Reads the parts of PCRE2's syntax that match one character: literals, escapes and classes.
#pragma once

#include <optional>
#include <string>

#include "dialects/cursor.hpp"
#include "dialects/tokens.hpp"

namespace stoa {

struct PerlCharacter {
  CharacterClass characters;
  std::optional<std::string> in_re2;  ///< What means the same to RE2, if anything does.
  bool has_capital = false;           ///< A capital letter stands for itself in it.
};

struct PerlCharacterFlags {
  bool ignore_case = false;
  bool skips_blanks_in_class = false;  ///< As after `(?xx)`.
};

/// Moves past one such part, which the caller must know to come next, and returns it. A backslash with digits
/// is read as an octal code, so the caller must have ruled out a back-reference.
PerlCharacter read_perl_character(SourceCursor& cursor, PerlCharacterFlags flags);

}  // namespace stoa
