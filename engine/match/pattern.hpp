#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/search/matcher.hpp"

namespace stoa {

/// What to search for, as a user states it.
struct Pattern {
  enum class Syntax { literal, regex, ignore_space, fuzzy };

  std::vector<std::string> snippets;  ///< A match of any of them counts. UTF-8, or else plain bytes.
  Syntax syntax = Syntax::literal;
  std::uint32_t errors = 0;  ///< For Syntax::fuzzy: how many edits a match may be away.
  bool ignore_case = false;  ///< By Unicode simple case folding.
  bool whole_words = false;
  bool exact = false;  ///< Bytes only: a line break matches only the same line break.
};

/// Throws Error (bad_pattern or limit), with the cause and the way out, if the pattern cannot be served.
std::unique_ptr<Matcher> compile(const Pattern& pattern);

}  // namespace stoa
