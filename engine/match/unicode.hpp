// What matching needs to know of characters. Codes are those of utf8.hpp, stray bytes included.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace stoa {

/// All characters that are the same as `code` by simple case folding, itself included, in rising order.
/// The first call builds a table, in well under a millisecond.
std::u32string case_variants(char32_t code);

/// The one of its case_variants() that stands for them all. For ASCII it is the lower case.
char32_t fold_case(char32_t code);

/// Letters and their marks, decimal digits, the underscore, and stray bytes, which as a rule are letters of
/// some other encoding.
bool is_word_character(char32_t code);

/// ASCII white space.
inline bool is_space(char32_t code) { return code == ' ' || (code >= '\t' && code <= '\r'); }

/// Whether `at` is not inside a character. It may be the size of `text`.
bool is_between_characters(std::string_view text, std::size_t at);

/// Whether no word character comes right before `begin`.
bool may_begin_word(std::string_view text, std::size_t begin);

/// git grep's -w for a stretch that is not empty: no word character is next to it on a line that it touches.
bool is_whole_word(std::string_view text, std::size_t begin, std::size_t end);

}  // namespace stoa
