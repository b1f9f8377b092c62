// A regular expression as a row of tokens, which is what the readers of RE2's and PCRE2's syntax both return.
// Neither library shows its own parse. Whatever else must be known of an expression is taken from the tokens,
// and never from its text: `\\r` holds no CR, and `\x0d` does.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <stoa/matcher.hpp>

namespace stoa {

/// The characters that one token matches, before case is folded.
struct CharacterClass {
  struct Range {
    char32_t first = 0;
    char32_t last = 0;
  };

  std::vector<Range> ranges;
  bool has_unlisted = false;  ///< It has members besides the ranges, as `.`, `\d` and `[a[:digit:]]` do.
  bool is_negated = false;

  static CharacterClass of(char32_t code) { return {.ranges = {{code, code}}}; }

  /// Returns whether one of the ranges holds `code`, even if the class is negated.
  bool lists(char32_t code) const;

  /// Returns all that the class matches, if that is known and only a few characters.
  std::optional<std::u32string> few_members() const;
};

struct RegexToken {
  enum class Kind {
    character,   ///< It matches one character.
    assertion,   ///< It matches no text, but only in some places, as `^` does.
    repetition,  ///< It applies to the last token or group, not counting inert tokens.
    open,
    close,
    bar,
    inert,  ///< It stands for no text and no place: `(?i)`, or a comment.
    // Only PCRE2 has the rest.
    setting,    ///< It must stay at the very start, as `(*UCP)` must.
    any_text,   ///< It matches text that the token does not tell: a back-reference, a call or `\R`.
    recursion,  ///< It calls the whole expression.
    verb,       ///< It steers the backtracking, as `(*SKIP)` does.
    accept,     ///< It ends the match at once.
  };

  enum class Group {
    plain,
    lookahead,
    lookbehind,
    conditional,  ///< None of its alternatives need match.
  };

  static constexpr std::uint32_t unbounded = UINT32_MAX;

  Kind kind = Kind::character;
  /// The sources of all tokens in a row mean the same as the expression. None ends inside a quotation or a
  /// comment, so more can be appended.
  std::string source;
  /// For a token of PCRE2's, the source that means the same to RE2, if there is one.
  std::optional<std::string> in_re2;

  // These flags are in force, counting those that the token itself sets.
  bool ignore_case = false;
  bool dot_matches_all = false;
  bool has_line_edges = true;  ///< `^` and `$` hold at each line, as they do unless `(?-m)` is given.

  CharacterClass characters;  ///< Only a character has any.

  // These are set for a repetition.
  std::uint32_t least = 0;
  std::uint32_t most = unbounded;
  bool is_lazy = false;  ///< Only PCRE2's reader sets this.

  // These are set for a token that opens a group.
  Group group = Group::plain;
  bool is_negative = false;  ///< It is a lookaround that must not match.

  /// Returns whether it asks for CR by name, and not merely as one of a large class such as `\s` or `[^a]`.
  bool names_carriage_return() const;

  /// Returns whether it matches LF and surely not CR, so that it cannot pass a CRLF by itself.
  bool matches_only_bare_line_feed() const;
};

struct ParsedRegex {
  std::vector<RegexToken> tokens;
  bool has_open_count = false;  ///< It has `{,n}`.
  /// Some capital letter stands for itself, and is not syntax such as `\S`, `(*SKIP)` or a group's name.
  bool has_capital = false;
};

/// Returns the sources of the tokens in a row.
std::string source_of(std::span<const RegexToken> tokens);

/// Returns `\x{...}`, which stands for the character in both dialects, within a class too.
std::string escape_for(char32_t code);

/// Returns what the expression seems to say, but does not. The same pitfall may come more than once.
std::vector<Pitfall> pitfalls_in(const ParsedRegex& regex);

}  // namespace stoa
