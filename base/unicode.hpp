// What matching needs to know of characters. Codes are those of utf8.hpp, stray bytes included.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace stoa {

/// Returns all characters that are the same as `code` by simple case folding, itself included, in rising
/// order. The first call builds a table, in well under a millisecond.
std::u32string case_variants(char32_t code);

/// Returns the one of its case_variants() that stands for them all. For ASCII it is the lower case.
char32_t fold_case(char32_t code);

/// Returns whether a character is a letter in upper or title case.
bool is_capital(char32_t code);

/// Returns whether a character is a letter, a mark, a decimal digit or the underscore. Stray bytes count too,
/// as they are usually letters of some other encoding.
bool is_word_character(char32_t code);

/// Returns whether a character is of a script that puts no space between a word and its neighbours, such as
/// Chinese, Japanese and Thai, or between a word and its particles, as Korean.
bool is_unspaced(char32_t code);
/// Returns those characters as ranges, to be put between the brackets of a regular expression's class.
std::string unspaced_ranges();

/// Unicode's white space, and the space of no width, in rising order.
inline constexpr std::u32string_view spaces =
    U"\t\n\v\f\r \u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u200B"
    U"\u2028\u2029\u202F\u205F\u3000";

inline bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return code <= spaces.back() && spaces.find(code) != std::u32string_view::npos;
}

/// Returns the one character that Unicode has for a letter with an accent after it, if it has one.
std::optional<char32_t> compose(char32_t letter, char32_t accent);
inline bool is_accent(char32_t code) { return code >= 0x300 && code < 0x370; }

/// Returns whether `at` is not inside a character. It must be at most the size of `text`.
bool is_between_characters(std::string_view text, std::size_t at);

/// Returns whether a word character comes right before `begin`.
bool follows_word(std::string_view text, std::size_t begin);

/// Returns whether no word character comes right before `begin`, or an unspaced script meets another there.
bool may_begin_word(std::string_view text, std::size_t begin);

/// Returns whether no word character is next to [begin, end) on a line that it touches, as in git grep,
/// unless an unspaced script meets another there. The range must not be empty.
bool is_whole_word(std::string_view text, std::size_t begin, std::size_t end);

}  // namespace stoa
