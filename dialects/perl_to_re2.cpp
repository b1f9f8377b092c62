// Tokens that agree one by one can still disagree together, in two ways.
//
// PCRE2 leaves a loop once a round has matched nothing, while RE2 drops that round and tries the next choice.
// So `(a*|b)*` takes "aa" of "aab" in PCRE2, and all of it in RE2. They agree if the empty match is the
// round's last choice anyway, as in `(a*b*)*`.
//
// And PCRE2's `^` does not hold after the LF that ends a text, while RE2's does. No match is taken that
// starts there, so it matters only for a `^` that can come last in a match, after other text.
#include "dialects/perl_to_re2.hpp"

#include <algorithm>
#include <vector>

namespace stoa {
namespace {

/// How a part of an expression can match. The default is that of the empty expression.
struct MatchShape {
  bool can_be_empty = true;
  bool can_take_text = false;
  bool prefers_empty = false;          ///< An empty match may come before some other choice.
  bool can_end_at_caret = false;       ///< No text need follow some `^`.
  bool can_end_at_late_caret = false;  ///< Text may come before such a `^`.

  MatchShape followed_by(const MatchShape& next) const {
    const bool both_empty = can_be_empty && next.can_be_empty;
    return {both_empty, can_take_text || next.can_take_text,
            both_empty && (prefers_empty || next.prefers_empty),
            next.can_end_at_caret || (can_end_at_caret && next.can_be_empty),
            next.can_end_at_late_caret || (can_take_text && next.can_end_at_caret) ||
                (can_end_at_late_caret && next.can_be_empty)};
  }

  MatchShape or_else(const MatchShape& other) const {
    return {can_be_empty || other.can_be_empty, can_take_text || other.can_take_text,
            prefers_empty || other.prefers_empty || (can_be_empty && other.can_take_text),
            can_end_at_caret || other.can_end_at_caret, can_end_at_late_caret || other.can_end_at_late_caret};
  }

  MatchShape repeated(const RegexToken& repetition) const {
    // Two rounds show all that more of them would.
    MatchShape shape = repetition.most > 1 ? followed_by(*this) : *this;
    shape.can_be_empty |= repetition.least == 0;
    shape.prefers_empty |= repetition.is_lazy && shape.can_be_empty;
    return shape;
  }
};

/// The shape of the text between two parentheses, as far as it has been read.
struct GroupShape {
  MatchShape alternatives{.can_be_empty = false};  ///< Those that are complete. With none, nothing matches.
  MatchShape sequence;
  MatchShape last;  ///< What a repetition would apply to. It follows `sequence`.

  void add(const MatchShape& item) {
    sequence = sequence.followed_by(last);
    last = item;
  }

  MatchShape whole() const { return alternatives.or_else(sequence.followed_by(last)); }
};

/// Returns the shape of the whole expression, or nothing if it has a loop that the libraries run differently.
std::optional<MatchShape> shape_of(std::span<const RegexToken> tokens) {
  using Kind = RegexToken::Kind;
  std::vector<GroupShape> groups(1);
  Kind previous = Kind::open;
  for (const RegexToken& token : tokens) {
    GroupShape& group = groups.back();
    if (token.kind == Kind::inert) continue;
    if (token.kind == Kind::repetition) {
      // After another repetition and a comment, `?` and `+` make that one lazy or possessive.
      if (previous == Kind::repetition) return std::nullopt;
      if (token.most == RegexToken::unbounded && group.last.prefers_empty) return std::nullopt;
      group.last = group.last.repeated(token);
    } else if (token.kind == Kind::open) {
      groups.emplace_back();
    } else if (token.kind == Kind::close) {
      const MatchShape closed = group.whole();
      groups.pop_back();
      groups.back().add(closed);
    } else if (token.kind == Kind::bar) {
      group = {.alternatives = group.whole()};
    } else if (token.kind == Kind::assertion) {
      group.add({.can_end_at_caret = token.source == "^"});
    } else {
      group.add({.can_be_empty = false, .can_take_text = true});
    }
    previous = token.kind;
  }
  return groups.front().whole();
}

/// Returns whether the token at `at` comes right after one that takes a CR if it can, as the `$` of `\r?$`
/// does.
bool follows_carriage_return(std::span<const RegexToken> tokens, std::size_t at) {
  if (at > 0 && tokens[at - 1].kind == RegexToken::Kind::repetition) {
    --at;
    if (tokens[at].most == 0 || tokens[at].is_lazy) return false;
  }
  return at > 0 && tokens[at - 1].characters.few_members() == U"\r";
}

/// Returns whether each `$` means the same to both libraries in a text of many lines.
bool line_ends_agree(std::span<const RegexToken> tokens, Subject subject) {
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].source != "$") continue;
    // After (?-m), PCRE2's also holds before the LF that ends the text.
    if (!tokens[at].has_line_edges) return false;
    // RE2 cannot look ahead, so it would have to take the CR into the match.
    if (subject == Subject::crlf_text && !follows_carriage_return(tokens, at)) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> perl_to_re2(std::span<const RegexToken> tokens, Subject subject) {
  std::string source;
  for (const RegexToken& token : tokens) {
    if (!token.in_re2) return std::nullopt;
    source += *token.in_re2;
  }
  const std::optional<MatchShape> shape = shape_of(tokens);
  if (!shape) return std::nullopt;
  if (subject != Subject::line && (shape->can_end_at_late_caret || !line_ends_agree(tokens, subject)))
    return std::nullopt;
  return source;
}

}  // namespace stoa
