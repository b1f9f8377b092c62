#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/matcher.hpp>

#include "engine/match/expression.hpp"

namespace stoa {

/// A piece of an expression. Their sources in a row mean the same as the whole.
struct RegexToken {
  enum class Kind { character, assertion, repetition, open, close, bar, flags };

  Kind kind = Kind::character;
  std::string source;
  bool ignore_case = false;  ///< These two are the flags that hold for it.
  bool dot_matches_all = false;
  std::uint32_t most = UINT32_MAX;  ///< Of a repetition.
};

/// What a search needs to know of a regular expression, and RE2 does not tell.
struct RegexFacts {
  Prefilter prefilter;
  /// It has \A, \z, \C or a flag against (?m), so it means something else in a text of many lines.
  bool needs_single_lines = false;
  /// It asks for CR by name, and not merely as one of a large class such as `\s` or `.`.
  bool names_carriage_return = false;
  bool names_mark = false;  ///< It asks for a byte-order mark.
  std::vector<Pitfall> pitfalls;
  std::vector<RegexToken> tokens;  ///< Only for Lines::many.
};

/// `expression` must be one that RE2 accepts.
RegexFacts read_regex(std::string_view expression, bool ignore_case, Lines lines);

}  // namespace stoa
