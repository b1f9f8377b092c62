#pragma once

#include <span>
#include <vector>

#include <stoa/matcher.hpp>

#include "dialects/tokens.hpp"
#include "engine/match/expression.hpp"

namespace stoa {

/// What a search needs to know of its regular expressions, and neither RE2 nor PCRE2 tells.
struct RegexFacts {
  /// It holds for the lines of each match. With PCRE2, text that a lookaround asks for is part of it.
  Prefilter prefilter;
  /// One has \A, \z, \C or a flag against (?m), so it means something else in a text of many lines.
  bool needs_single_lines = false;
  /// One asks for CR by name, so the text must keep the CR of each CRLF.
  bool names_carriage_return = false;
  bool names_mark = false;        ///< One speaks of a byte-order mark, so the text must keep that.
  std::vector<Pitfall> pitfalls;  ///< Sorted and distinct.
};

/// Returns the facts of a search for any of the expressions. Throws Error (bad_pattern) if one needs a line
/// break, and `lines` allows none.
RegexFacts facts_of(std::span<const ParsedRegex> expressions, Lines lines);

/// Returns what the lines of each match must contain.
Prefilter prefilter_of(std::span<const RegexToken> tokens, Lines lines);

}  // namespace stoa
