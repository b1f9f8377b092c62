#pragma once

#include <string_view>

#include "dialects/tokens.hpp"

namespace stoa {

/// Returns the tokens of an expression in PCRE2's syntax. Nothing is checked: any text is safe to read, but
/// the tokens mean something only if PCRE2 accepts it.
ParsedRegex read_perl(std::string_view expression, bool ignore_case);

/// Returns whether the expression can match because some text is absent: by a negative lookaround, a
/// condition, or a verb as in `unwanted(*SKIP)(*FAIL)|wanted`.
bool tests_for_absence(std::string_view expression);

}  // namespace stoa
