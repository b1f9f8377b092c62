// The little that must be known of a language to see where its functions start and end.
#pragma once

#include <cstdint>
#include <string_view>

namespace stoa::git {

/// Each list of words has spaces around them.
struct Language {
  enum class Blocks : std::uint8_t { braces, indentation, end };
  enum Trait : std::uint16_t {
    plain_headers = 1 << 0,   ///< A function needs no keyword, as in C.
    slash_comments = 1 << 1,  ///< It has // and /* */.
    preprocessor = 1 << 2,
    quoted_strings = 1 << 3,  ///< Single quotes hold strings, and not just one character.
    long_strings = 1 << 4,    ///< Any string may go on over several lines.
    triple_quotes = 1 << 5,
    backticks = 1 << 6,
    regex_literals = 1 << 7,
    here_documents = 1 << 8,
    raw_strings = 1 << 9,  ///< It has those of C++ or of Rust.
  };

  std::string_view endings;  ///< Its files have these after the last dot.
  Blocks blocks = Blocks::braces;
  unsigned traits = 0;
  std::string_view line_comment;  ///< This starts one, besides the slashes.
  std::string_view function_words;
  std::string_view type_words;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// Returns the language of a file by its name, or else by a first line such as #!/bin/sh. Returns null if it
/// is none that is known.
const Language* language_of(std::string_view path, std::string_view first_line);

}  // namespace stoa::git
