// How far an expression over several lines can reach.
//
// Each piece that can match a line break is a *hop*. A loop such as `\s+` or `[^)]*` is one hop, though it
// may cross many lines: it cannot cross a *stopping* line, which has a character that no such loop matches.
// So a match that touches some line ends within as many stopping lines as there are hops, on either side.
//
// For `f\([^)]*\)\n` there are two hops, and the lines with a `)` stop the loop.
//
// A loop such as `(?s).*?` is *open*: no line stops it. What comes before the first one is the *head*, and if
// the trees are asked only for that, a match still starts near its candidate. Where it ends is then found by
// trying, with the *partial* expression, in which each piece also matches the end of the text. If its
// preferred match stops short of the end, no further text could change that match.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "dialects/tokens.hpp"

namespace stoa {

struct RegexReach {
  std::uint32_t hops = 0;
  /// Loops match these ASCII characters, open loops aside.
  std::bitset<128> passable;
  bool is_open = false;  ///< The expression has an open loop.
  std::string head;      ///< This expression has the head of each alternative.

  /// Returns whether a line has a character that none of the loops can pass.
  bool stops_loops(std::string_view line) const;
};

/// Returns the reach of an expression that RE2 accepts.
RegexReach reach_of_regex(const std::vector<RegexToken>& tokens);

/// Returns the tokens of the partial expression.
std::vector<RegexToken> partial(std::vector<RegexToken> tokens);
/// Returns the tokens for a text that keeps the CR of each CRLF, where `\n` and `$` must take one in.
std::vector<RegexToken> minding_carriage_returns(std::vector<RegexToken> tokens);

}  // namespace stoa
