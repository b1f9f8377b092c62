#include "engine/match/regex_facts.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/unicode.hpp"
#include "engine/match/regex_outline.hpp"

namespace stoa {
namespace {

/// Groups below this depth are forgotten, which bounds the depth of a prefilter.
constexpr std::size_t deepest_group = 64;

/// The text between two parentheses, as far as it has been read.
struct OpenGroup {
  const RegexToken* opening = nullptr;  ///< Null for the whole expression.
  std::vector<Outline> alternatives;
  Outline sequence;
  Outline last;  ///< What a repetition would apply to. It follows `sequence`.

  void add(Outline item) { sequence.append(std::exchange(last, std::move(item))); }

  void end_alternative() {
    add({});
    alternatives.push_back(std::exchange(sequence, {}));
  }

  Outline close() {
    end_alternative();
    Outline inside = Outline::either(std::move(alternatives));
    if (opening == nullptr || opening->group == RegexToken::Group::plain) return inside;
    if (opening->is_negative) return {};
    Outline outline = Outline::unknown();
    if (opening->group == RegexToken::Group::conditional) return outline;
    // What a lookaround asks for must be there, but it is not joined to the text on either side.
    outline.append(std::move(inside));
    outline.append(Outline::unknown());
    return outline;
  }
};

Outline outline_of_character(const RegexToken& token, Lines lines) {
  const std::optional<std::u32string> members = token.characters.few_members();
  if (!members) return Outline::unknown();
  std::u32string all;
  for (const char32_t code : *members) {
    // Over several lines, LF stands for LF or CRLF. Within one line it matches nothing.
    if (code == '\n' && lines == Lines::many) return Outline::unknown();
    if (code != '\n') all += token.ignore_case ? case_variants(code) : std::u32string{code};
  }
  sort_distinct(all);
  return Outline::one_of(all);
}

bool minds_text_edges(const RegexToken& token) {
  return !token.has_line_edges || token.source == "\\A" || token.source == "\\z" || token.source == "\\C";
}

/// Returns whether the token tells PCRE2 that a CR can end a line, or be part of what does.
bool sets_newline_with_cr(const RegexToken& token) {
  return token.source == "(*CR)" || token.source == "(*CRLF)" || token.source == "(*ANYCRLF)" ||
         token.source == "(*ANY)";
}

bool names_byte_order_mark(const RegexToken& token) {
  constexpr char32_t mark = 0xFEFF;
  return std::ranges::any_of(token.characters.ranges, [](CharacterClass::Range range) {
    return range.first == mark || range.last == mark;
  });
}

}  // namespace

Prefilter prefilter_of(std::span<const RegexToken> tokens, Lines lines) {
  using Kind = RegexToken::Kind;
  std::vector<OpenGroup> groups(1);
  for (const RegexToken& token : tokens) {
    OpenGroup& group = groups.back();
    switch (token.kind) {
      case Kind::character:
        group.add(outline_of_character(token, lines));
        break;
      case Kind::any_text:
      case Kind::recursion:
        group.add(Outline::unknown());
        break;
      case Kind::assertion:
      case Kind::verb:
        group.add({});
        break;
      case Kind::repetition:
        group.last.repeat(token.least, /*exactly=*/token.least == token.most);
        break;
      case Kind::open:
        groups.push_back({&token});
        break;
      case Kind::close: {
        Outline closed = groups.size() > deepest_group ? Outline::unknown() : group.close();
        groups.pop_back();
        groups.back().add(std::move(closed));
        break;
      }
      case Kind::bar:
        group.end_alternative();
        break;
      case Kind::accept:
        return {};  // Whatever follows it may be missing.
      case Kind::setting:
        // This setting of PCRE2 10.45 gives i and I other cases than case_variants() knows.
        if (token.source == "(*TURKISH_CASING)") return {};
        break;
      case Kind::inert:
        break;
    }
  }
  // A group stays open only if the reader did not know some syntax, and then nothing is sure.
  return groups.size() == 1 ? groups.front().close().prefilter() : Prefilter{};
}

RegexFacts facts_of(std::span<const ParsedRegex> expressions, Lines lines) {
  RegexFacts facts;
  std::vector<Prefilter> prefilters;
  for (const ParsedRegex& expression : expressions) {
    prefilters.push_back(prefilter_of(expression.tokens, lines));
    if (is_impossible(prefilters.back())) {
      throw Error(ErrorCode::bad_pattern,
                  "a regular expression matches within one line, and this one needs a line break; add -U");
    }
    for (const RegexToken& token : expression.tokens) {
      facts.needs_single_lines |= minds_text_edges(token);
      facts.names_carriage_return |=
          token.names_carriage_return() || (lines == Lines::many && sets_newline_with_cr(token));
      facts.names_mark |= names_byte_order_mark(token);
    }
    for (const Pitfall pitfall : pitfalls_in(expression)) {
      if (pitfall != Pitfall::dot_matches_all || lines == Lines::one) facts.pitfalls.push_back(pitfall);
    }
  }
  sort_distinct(facts.pitfalls);
  facts.prefilter = any_of(std::move(prefilters));
  return facts;
}

}  // namespace stoa
