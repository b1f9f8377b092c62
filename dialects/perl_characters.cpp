// The two libraries disagree on several classes, which are therefore spelled out for RE2:
//
//   \s         RE2's lacks VT.
//   \v         RE2's is VT alone, and PCRE2's is any vertical space.
//   (?i)\w     RE2 folds the case of a named class, which brings in the long s and the sign of the kelvin.
//   \p{Greek}  RE2 goes by a character's script, and PCRE2 by all scripts that use it. PCRE2 must serve it.
#include "dialects/perl_characters.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "base/unicode.hpp"

namespace stoa {
namespace {

using CodeRange = CharacterClass::Range;

constexpr std::array<CodeRange, 3> vertical_spaces{{{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}}};
constexpr std::array<CodeRange, 9> horizontal_spaces{{{'\t', '\t'},
                                                      {' ', ' '},
                                                      {0xA0, 0xA0},
                                                      {0x1680, 0x1680},
                                                      {0x180E, 0x180E},
                                                      {0x2000, 0x200A},
                                                      {0x202F, 0x202F},
                                                      {0x205F, 0x205F},
                                                      {0x3000, 0x3000}}};

/// Returns whether both libraries mean the same general category by `name`. They differ on C, in which only
/// PCRE2 counts unassigned codes. Under (?i), versions of PCRE2 differ on the categories of one case.
bool is_shared_category(std::string_view name, bool ignore_case) {
  if (name.starts_with('^')) name.remove_prefix(1);
  if (name == "Lu" || name == "Ll" || name == "Lt") return !ignore_case;
  constexpr std::string_view shared =
      " Cc Cf Co L Lm Lo M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps S Sc Sk Sm So Z Zl Zp Zs ";
  return name.size() <= 2 && shared.find(' ' + std::string(name) + ' ') != std::string_view::npos;
}

class PerlCharacterReader {
 public:
  PerlCharacterReader(SourceCursor& cursor, PerlCharacterFlags flags) : cursor_(cursor), flags_(flags) {}

  PerlCharacter read() && {
    const SourceCursor start = cursor_;
    if (cursor_.take(".")) return {{.has_unlisted = true}, "."};
    if (!cursor_.next_is("\\N{U+") && cursor_.take("\\N")) return {{.has_unlisted = true}, "[^\\n]"};
    if (cursor_.take("[")) {
      read_class();
    } else if (!read_class_escape()) {
      const char32_t code = take_literal();
      // An escaped mark such as \< keeps its spelling, so that it is still seen as a pitfall.
      const std::string_view source = cursor_.since(start);
      const bool is_escaped_mark =
          source.size() == 2 && source[0] == '\\' && std::ispunct(static_cast<unsigned char>(source[1])) != 0;
      return {CharacterClass::of(code), is_escaped_mark ? std::string(source) : escape_for(code),
              has_capital_};
    }
    return {characters_, class_in_re2(), has_capital_};
  }

 private:
  char32_t take_plain_character() {
    const char32_t code = cursor_.take_character();
    has_capital_ |= is_capital(code);
    return code;
  }

  /// Reads the digits and the `}` that follow a `{`. Since 10.43, PCRE2 allows blanks around the digits.
  char32_t take_braced_code(int base) {
    cursor_.take_any_of(" \t");
    const char32_t code = cursor_.take_number(base).value_or(0);
    cursor_.skip_past("}");
    return code;
  }

  char32_t take_literal() {
    if (is_quoting_ || !cursor_.take("\\")) return take_plain_character();
    if (cursor_.next_is_one_of("01234567")) return cursor_.take_number(8, 3).value_or(0);
    if (cursor_.take("o{")) return take_braced_code(8);
    if (cursor_.take("x{") || cursor_.take("N{U+")) return take_braced_code(16);
    if (cursor_.take("x")) return cursor_.take_number(16, 2).value_or(0);
    if (cursor_.take("c")) {
      // A control character is its capital letter with bit 6 flipped.
      const char32_t letter = cursor_.take_character();
      return (letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter) ^ 0x40;
    }
    // \b comes here only within a class, where it is a backspace.
    const char32_t letter = cursor_.take_character();
    const std::size_t control = std::u32string_view(U"abefnrt").find(letter);
    return control == std::u32string_view::npos ? letter : U"\a\b\x1B\f\n\r\t"[control];
  }

  void add_named(std::string_view in_re2) {
    characters_.has_unlisted = true;
    named_in_re2_ += in_re2;
  }

  /// Reads an escape such as `\d` or `\p{Greek}`, and returns whether one came next.
  bool read_class_escape() {
    if (!cursor_.next_is("\\") || !cursor_.next_is_one_of("dDwWsShHvVpP", 1)) return false;
    const SourceCursor start = cursor_;
    cursor_.skip(1);
    const char32_t letter = cursor_.take_character();
    std::vector<CodeRange>& ranges = characters_.ranges;
    if (letter == 'h') {
      ranges.insert(ranges.end(), horizontal_spaces.begin(), horizontal_spaces.end());
    } else if (letter == 'v') {
      ranges.insert(ranges.end(), vertical_spaces.begin(), vertical_spaces.end());
    } else if (letter == 's' || letter == 'S') {
      add_named(letter == 's' ? "[:space:]" : "[:^space:]");
    } else {
      if (letter == 'H' || letter == 'V') needs_perl_ = true;
      if (letter == 'p' || letter == 'P')
        needs_perl_ |= !is_shared_category(take_property(), flags_.ignore_case);
      add_named(cursor_.since(start));
    }
    return true;
  }

  /// Moves past what follows `\p`, and returns the name in it.
  std::string_view take_property() {
    const bool has_braces = cursor_.take("{");
    const std::string_view name = cursor_.rest().substr(0, has_braces ? cursor_.rest().find('}') : 1);
    cursor_.skip(name.size() + (has_braces ? 1 : 0));
    return name;
  }

  /// Reads a member such as `[:alpha:]`, and returns whether one came next. PCRE2 refuses unknown names.
  bool read_posix_class() {
    SourceCursor ahead = cursor_;
    if (!ahead.take("[:")) return false;
    const std::string opening = ahead.take("^") ? "[:^" : "[:";
    std::string name(ahead.take_any_of("abcdefghijklmnopqrstuvwxyz"));
    if (!ahead.take(":]")) return false;
    if (flags_.ignore_case && (name == "upper" || name == "lower")) name = "alpha";
    add_named(opening + name + ":]");
    cursor_ = ahead;
    return true;
  }

  /// Moves past the marks of quotation, and the blanks that mean nothing.
  void skip_inert() {
    for (;;) {
      if (cursor_.take("\\E")) {
        is_quoting_ = false;
      } else if (!is_quoting_ && cursor_.take("\\Q")) {
        is_quoting_ = true;
      } else if (is_quoting_ || !flags_.skips_blanks_in_class || cursor_.take_any_of(" \t").empty()) {
        return;
      }
    }
  }

  bool at_class_end() const { return cursor_.at_end() || (!is_quoting_ && cursor_.next_is("]")); }

  /// Reads what follows `[`. The first member may be a `]`.
  void read_class() {
    skip_inert();
    characters_.is_negated = !is_quoting_ && cursor_.take("^");
    skip_inert();
    do {
      if (is_quoting_ || !(read_posix_class() || read_class_escape())) read_range();
      skip_inert();
    } while (!at_class_end());
    cursor_.take("]");
  }

  /// Reads a range or a single character of a class.
  void read_range() {
    const char32_t first = take_literal();
    characters_.ranges.push_back({first, first});
    skip_inert();
    if (is_quoting_ || !cursor_.take("-")) return;
    skip_inert();
    if (at_class_end()) {
      characters_.ranges.push_back({'-', '-'});
    } else {
      characters_.ranges.back().last = take_literal();
    }
  }

  std::optional<std::string> class_in_re2() const {
    if (needs_perl_) return std::nullopt;
    // To keep RE2 from folding the named parts, its folding is turned off, and the ranges are folded here.
    // Beyond ASCII they can be too large for that.
    const bool folds_here = flags_.ignore_case && characters_.has_unlisted;
    std::string members = named_in_re2_;
    for (const CodeRange range : characters_.ranges) {
      members += escape_for(range.first) + '-' + escape_for(range.last);
      if (!folds_here) continue;
      if (range.last >= 0x80) return std::nullopt;
      for (char32_t code = range.first; code <= range.last; ++code) {
        for (const char32_t variant : case_variants(code)) {
          if (variant != code) members += escape_for(variant);
        }
      }
    }
    const std::string source = (characters_.is_negated ? "[^" : "[") + members + ']';
    return folds_here ? "(?-i:" + source + ')' : source;
  }

  SourceCursor& cursor_;
  PerlCharacterFlags flags_;
  CharacterClass characters_;
  std::string named_in_re2_;  // The members that are not among the ranges.
  bool needs_perl_ = false;
  bool is_quoting_ = false;
  bool has_capital_ = false;
};

}  // namespace

PerlCharacter read_perl_character(SourceCursor& cursor, PerlCharacterFlags flags) {
  return PerlCharacterReader(cursor, flags).read();
}

}  // namespace stoa
