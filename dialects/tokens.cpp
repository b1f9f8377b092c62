#include "dialects/tokens.hpp"

#include <algorithm>

#include "base/hex.hpp"
#include "base/unicode.hpp"

namespace stoa {
namespace {

/// The tree is walked once for each spelling of a prefilter's step, so larger classes are not worth listing.
constexpr std::size_t most_listed_members = 4;

bool is_letter_beyond_ascii(char32_t code) { return code >= 0x80 && is_word_character(code); }

/// Returns whether a letter beyond ASCII stands next to the token at `at`, groups and repetitions aside.
bool is_beside_foreign_letter(std::span<const RegexToken> tokens, std::size_t at) {
  using Kind = RegexToken::Kind;
  std::size_t after = at + 1;
  while (after < tokens.size() && tokens[after].kind == Kind::open) ++after;
  if (after < tokens.size()) {
    const CharacterClass& next = tokens[after].characters;
    if (!next.is_negated && !next.ranges.empty() && is_letter_beyond_ascii(next.ranges.front().first))
      return true;
  }
  while (at > 0 && (tokens[at - 1].kind == Kind::close || tokens[at - 1].kind == Kind::repetition)) --at;
  if (at == 0) return false;
  const CharacterClass& previous = tokens[at - 1].characters;
  return !previous.ranges.empty() && is_letter_beyond_ascii(previous.ranges.back().last);
}

}  // namespace

bool CharacterClass::lists(char32_t code) const {
  return std::ranges::any_of(ranges, [&](Range range) { return range.first <= code && code <= range.last; });
}

std::optional<std::u32string> CharacterClass::few_members() const {
  if (has_unlisted || is_negated) return std::nullopt;
  std::u32string members;
  for (const Range range : ranges) {
    for (char32_t code = range.first; code <= range.last; ++code) {
      if (members.size() == most_listed_members) return std::nullopt;
      members += code;
    }
  }
  return members;
}

bool RegexToken::names_carriage_return() const {
  if (characters.is_negated || !characters.lists('\r')) return false;
  // A range such as [\x00-\x1f] holds CR only in passing. A small class gives a step of the prefilter, and
  // a step with CR can only be met in a text that keeps it.
  return characters.few_members().has_value() ||
         std::ranges::any_of(characters.ranges, [](CharacterClass::Range one) { return one.first == '\r'; });
}

bool RegexToken::matches_only_bare_line_feed() const {
  return !characters.is_negated && !characters.has_unlisted && characters.lists('\n') &&
         !characters.lists('\r');
}

std::string source_of(std::span<const RegexToken> tokens) {
  std::string source;
  for (const RegexToken& token : tokens) source += token.source;
  return source;
}

std::string escape_for(char32_t code) { return "\\x{" + to_hex(code) + '}'; }

std::vector<Pitfall> pitfalls_in(const ParsedRegex& regex) {
  std::vector<Pitfall> pitfalls;
  if (regex.has_open_count) pitfalls.push_back(Pitfall::open_count);
  if (std::ranges::any_of(regex.tokens, &RegexToken::dot_matches_all))
    pitfalls.push_back(Pitfall::dot_matches_all);
  bool knows_all_letters = false;
  for (std::size_t at = 0; at < regex.tokens.size(); ++at) {
    const std::string& source = regex.tokens[at].source;
    knows_all_letters |= source == "(*UCP)";
    if (source == "\\<" || source == "\\>") pitfalls.push_back(Pitfall::word_edge);
    if (source == "\\`" || source == "\\'") pitfalls.push_back(Pitfall::text_edge);
    if (source == "\\b" && !knows_all_letters && is_beside_foreign_letter(regex.tokens, at))
      pitfalls.push_back(Pitfall::ascii_word_edge);
  }
  return pitfalls;
}

}  // namespace stoa
