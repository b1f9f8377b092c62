#include "dialects/re2_syntax.hpp"

#include <optional>
#include <utility>

#include "base/unicode.hpp"
#include "dialects/cursor.hpp"

namespace stoa {
namespace {

class Re2Reader {
 public:
  Re2Reader(std::string_view expression, bool ignore_case)
      : cursor_(expression), token_start_(expression), flags_{{.ignore_case = ignore_case}} {}

  ParsedRegex read() && {
    while (!cursor_.at_end()) {
      token_start_ = cursor_;
      if (!read_repetition()) read_item();
    }
    return std::move(parsed_);
  }

 private:
  using Kind = RegexToken::Kind;

  struct Flags {
    bool ignore_case = false;
    bool dot_matches_all = false;
    bool has_line_edges = true;
  };

  /// Adds a token for all that was read since `token_start_`.
  RegexToken& add(Kind kind) {
    const Flags& flags = flags_.back();
    parsed_.tokens.push_back({.kind = kind,
                              .source = std::string(cursor_.since(token_start_)),
                              .ignore_case = flags.ignore_case,
                              .dot_matches_all = flags.dot_matches_all,
                              .has_line_edges = flags.has_line_edges});
    return parsed_.tokens.back();
  }

  bool read_repetition() {
    std::uint32_t least = 0;
    std::uint32_t most = RegexToken::unbounded;
    if (cursor_.take("?")) {
      most = 1;
    } else if (cursor_.take("+")) {
      least = 1;
    } else if (!cursor_.take("*") && !read_counts(least, most)) {
      return false;
    }
    cursor_.take("?");
    RegexToken& token = add(Kind::repetition);
    token.least = least;
    token.most = most;
    return true;
  }

  /// RE2 reads a count with a leading zero or over nine digits as plain text.
  std::optional<std::uint32_t> take_count() { return cursor_.take("0") ? 0 : cursor_.take_number(10, 9); }

  /// Reads `{n}`, `{n,}` or `{n,m}`. Stays and returns false at anything else.
  bool read_counts(std::uint32_t& least, std::uint32_t& most) {
    if (!cursor_.take("{")) return false;
    const std::optional<std::uint32_t> first = take_count();
    const std::optional<std::uint32_t> second = cursor_.take(",") ? take_count() : first;
    const bool is_closed = cursor_.take("}");
    if (first && is_closed) {
      least = *first;
      most = second.value_or(RegexToken::unbounded);
      return true;
    }
    parsed_.has_open_count |= is_closed && token_start_.next_is("{,");
    cursor_ = token_start_;
    return false;
  }

  void read_item() {
    if (cursor_.take("(")) {
      read_group_start();
    } else if (flags_.size() > 1 && cursor_.take(")")) {
      flags_.pop_back();
      add(Kind::close);
    } else if (cursor_.take("|")) {
      add(Kind::bar);
    } else if (cursor_.take("\\Q")) {
      read_quotation();
    } else if (cursor_.take("^") || cursor_.take("$") || cursor_.take("\\A") || cursor_.take("\\z") ||
               cursor_.take("\\b") || cursor_.take("\\B")) {
      add(Kind::assertion);
    } else {
      CharacterClass characters = read_characters();
      add(Kind::character).characters = std::move(characters);
    }
  }

  /// Also reads `(?flags)`, which opens nothing and lasts to the end of its group.
  void read_group_start() {
    Flags flags = flags_.back();
    if (cursor_.take("?P<") || cursor_.take("?<")) {
      cursor_.skip_past(">");
      flags_.push_back(flags);
      // Nothing refers to the name, and some versions of RE2 refuse one that two joined expressions have.
      add(Kind::open).source = "(?:";
      return;
    }
    if (cursor_.take("?")) {
      for (bool on = true; !cursor_.at_end() && !cursor_.take(":");) {
        const char32_t flag = cursor_.take_character();
        if (flag == '-') on = false;
        if (flag == 'i') flags.ignore_case = on;
        if (flag == 's') flags.dot_matches_all = on;
        if (flag == 'm') flags.has_line_edges = on;
        if (flag == ')') {
          flags_.back() = flags;
          add(Kind::inert);
          return;
        }
      }
    }
    flags_.push_back(flags);
    add(Kind::open);
  }

  void read_quotation() {
    // An empty quotation still parts its neighbours: `a*\Q\E?` is not the lazy `a*?`.
    if (cursor_.at_end() || cursor_.next_is("\\E")) add(Kind::inert).source = "\\Q\\E";
    while (!cursor_.at_end() && !cursor_.take("\\E")) {
      token_start_ = cursor_;
      const char32_t code = take_plain_character();
      RegexToken& token = add(Kind::character);
      token.source = escape_for(code);
      token.characters = CharacterClass::of(code);
    }
  }

  CharacterClass read_characters() {
    if (cursor_.take(".") || cursor_.take("\\C") || take_class_escape()) return {.has_unlisted = true};
    if (cursor_.take("[")) return read_class();
    return CharacterClass::of(take_literal());
  }

  /// Moves past an escape such as `\d` or `\p{Greek}`, and returns whether one came next.
  bool take_class_escape() {
    if (!cursor_.next_is("\\") || !cursor_.next_is_one_of("dDsSwWpP", 1)) return false;
    const bool has_name = cursor_.next_is_one_of("pP", 1);
    cursor_.skip(2);
    if (has_name && cursor_.take_character() == '{') cursor_.skip_past("}");
    return true;
  }

  char32_t take_plain_character() {
    const char32_t code = cursor_.take_character();
    parsed_.has_capital |= is_capital(code);
    return code;
  }

  char32_t take_literal() {
    if (!cursor_.take("\\")) return take_plain_character();
    if (cursor_.next_is_one_of("01234567")) return cursor_.take_number(8, 3).value_or(0);
    if (cursor_.take("x{")) {
      const char32_t code = cursor_.take_number(16).value_or(0);
      cursor_.take("}");
      return code;
    }
    if (cursor_.take("x")) return cursor_.take_number(16, 2).value_or(0);
    const char32_t letter = cursor_.take_character();
    const std::size_t control = std::u32string_view(U"afnrtv").find(letter);
    return control == std::u32string_view::npos ? letter : U"\a\f\n\r\t\v"[control];
  }

  /// Reads what follows `[`. The first member may be a `]`.
  CharacterClass read_class() {
    CharacterClass characters{.is_negated = cursor_.take("^")};
    do {
      if (cursor_.next_is("[:") && cursor_.rest().find(":]", 2) != std::string_view::npos) {
        cursor_.skip_past(":]");
        characters.has_unlisted = true;
      } else if (take_class_escape()) {
        characters.has_unlisted = true;
      } else {
        const char32_t first = take_literal();
        const bool is_range = !cursor_.next_is("-]") && cursor_.take("-");
        characters.ranges.push_back({first, is_range ? take_literal() : first});
      }
    } while (!cursor_.at_end() && !cursor_.take("]"));
    return characters;
  }

  SourceCursor cursor_;
  SourceCursor token_start_;
  std::vector<Flags> flags_;  // The whole expression has some, and so has each open group.
  ParsedRegex parsed_;
};

}  // namespace

ParsedRegex read_re2(std::string_view expression, bool ignore_case) {
  return Re2Reader(expression, ignore_case).read();
}

}  // namespace stoa
