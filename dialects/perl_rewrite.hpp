// Changes to an expression of PCRE2's that build a search's options into it. None adds a group that captures,
// so the numbers and names of the groups stay as they are. PCRE2 must accept the expression of the tokens.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "dialects/tokens.hpp"

namespace stoa {

/// Makes `\A`, `\Z` and `\z` obey PCRE2_NOTBOL and PCRE2_NOTEOL, so that a part of a text can be matched
/// alone.
void respect_cut_edges(std::vector<RegexToken>& tokens);

/// Avoids a fault of the JIT of PCRE2 10.42, by which `(a|).+bb` does not match "abb". The JIT notes where
/// the first loop has failed and does not try it from an earlier place, even if a shorter alternative leads
/// there. It makes no such note after a lookahead, so each group with alternatives is given an empty one.
void guard_alternatives(std::vector<RegexToken>& tokens);

/// Says what accept_crlf() does with a line break in a lookbehind, which must have one length.
enum class Lookbehinds {
  doubled,  ///< It is tried with LF for each line break, and with CRLF for each. PCRE2 may refuse the latter.
  kept,
};

/// Makes `\n` match a CRLF too, and `$` and `\Z` hold before one, in a text that keeps its CRs.
void accept_crlf(std::vector<RegexToken>& tokens, Lookbehinds lookbehinds);

/// Returns the source of an expression whose matches start and end at the edges of words, in any script.
std::string source_for_whole_words(std::span<const RegexToken> tokens);

}  // namespace stoa
