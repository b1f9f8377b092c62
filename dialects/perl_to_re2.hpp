// RE2 never backtracks, and how far its expressions reach can be told. So it serves each expression of
// PCRE2's that can be written for it with the same meaning.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "dialects/tokens.hpp"

namespace stoa {

/// What an expression is matched against.
enum class Subject {
  line,       ///< One line, without its LF.
  text,       ///< Any number of lines.
  crlf_text,  ///< The same, where `$` must also hold before a CRLF.
};

/// Returns the source with which RE2 finds the matches that PCRE2 finds with `tokens`, or nothing if there is
/// none. PCRE2 must accept the expression. RE2 may still refuse the result, as it does counts above 1,000.
std::optional<std::string> perl_to_re2(std::span<const RegexToken> tokens, Subject subject);

}  // namespace stoa
