#pragma once

#include <string_view>

#include "dialects/tokens.hpp"

namespace stoa {

/// Returns the tokens of an expression in RE2's syntax. Nothing is checked: any text is safe to read, but the
/// tokens mean something only if RE2 accepts it.
ParsedRegex read_re2(std::string_view expression, bool ignore_case);

}  // namespace stoa
