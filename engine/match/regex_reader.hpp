#pragma once

#include <string_view>

#include <stoa/matcher.hpp>

namespace stoa {

/// What a search needs to know of a regular expression, and RE2 does not tell.
struct RegexFacts {
  Prefilter prefilter;  ///< For matches within one line.
  /// It has \A, \z, \C or a flag against (?m), so it means something else in a text of many lines.
  bool needs_single_lines = false;
  /// It asks for CR by name, and not merely as one of a large class such as `\s` or `.`.
  bool names_carriage_return = false;
  std::vector<Pitfall> pitfalls;
};

/// `expression` must be one that RE2 accepts.
RegexFacts read_regex(std::string_view expression, bool ignore_case);

}  // namespace stoa
