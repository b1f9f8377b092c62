#include "dialects/perl_syntax.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/unicode.hpp"
#include "dialects/cursor.hpp"
#include "dialects/perl_characters.hpp"

namespace stoa {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

/// The white space that (?x) ignores.
constexpr std::u32string_view ignored_spaces = U"\t\n\v\f\r \u0085\u200E\u200F\u2028\u2029";

/// A way to open a group that only PCRE2 has, without the parenthesis.
struct GroupOpening {
  std::string_view source;
  RegexToken::Group group = RegexToken::Group::plain;
  bool is_negative = false;
};

constexpr RegexToken::Group looks_ahead = RegexToken::Group::lookahead;
constexpr RegexToken::Group looks_behind = RegexToken::Group::lookbehind;
constexpr std::array<GroupOpening, 25> group_openings{{
    {"?=", looks_ahead},
    {"*pla:", looks_ahead},
    {"*positive_lookahead:", looks_ahead},
    {"?*", looks_ahead},
    {"*napla:", looks_ahead},
    {"*non_atomic_positive_lookahead:", looks_ahead},
    {"?!", looks_ahead, /*is_negative=*/true},
    {"*nla:", looks_ahead, /*is_negative=*/true},
    {"*negative_lookahead:", looks_ahead, /*is_negative=*/true},
    {"?<=", looks_behind},
    {"*plb:", looks_behind},
    {"*positive_lookbehind:", looks_behind},
    {"?<*", looks_behind},
    {"*naplb:", looks_behind},
    {"*non_atomic_positive_lookbehind:", looks_behind},
    {"?<!", looks_behind, /*is_negative=*/true},
    {"*nlb:", looks_behind, /*is_negative=*/true},
    {"*negative_lookbehind:", looks_behind, /*is_negative=*/true},
    {"?|"},
    {"?>"},
    {"*atomic:"},
    {"*sr:"},
    {"*script_run:"},
    {"*asr:"},
    {"*atomic_script_run:"},
}};

class PerlReader {
 public:
  PerlReader(std::string_view expression, bool ignore_case)
      : cursor_(expression), token_start_(expression), flags_{{.ignore_case = ignore_case}} {}

  ParsedRegex read() && {
    while (!cursor_.at_end()) {
      token_start_ = cursor_;
      if (!read_inert() && !read_repetition()) read_item();
    }
    return std::move(parsed_);
  }

 private:
  using Kind = RegexToken::Kind;

  struct Flags {
    bool ignore_case = false;
    bool dot_matches_all = false;
    bool has_line_edges = true;
    bool is_ungreedy = false;
    bool skips_spaces = false;
    bool skips_blanks_in_class = false;
  };

  /// Adds a token for all that was read since `token_start_`. RE2 is taken to lack it.
  RegexToken& add(Kind kind) {
    const Flags& flags = flags_.back();
    parsed_.tokens.push_back({.kind = kind,
                              .source = std::string(cursor_.since(token_start_)),
                              .ignore_case = flags.ignore_case,
                              .dot_matches_all = flags.dot_matches_all,
                              .has_line_edges = flags.has_line_edges});
    return parsed_.tokens.back();
  }

  /// Adds a token that RE2 spells and reads the same.
  RegexToken& add_shared(Kind kind) {
    RegexToken& token = add(kind);
    token.in_re2 = token.source;
    return token;
  }

  RegexToken& open_group() {
    flags_.push_back(flags_.back());
    return add(Kind::open);
  }

  /// Reads a comment, white space that is ignored, or a quotation, and returns whether one came next.
  bool read_inert() {
    const bool skips_spaces = flags_.back().skips_spaces;
    const bool is_quotation = cursor_.take("\\Q");
    if (is_quotation || cursor_.take("\\E")) {
      // The marks are read already.
    } else if (cursor_.take("(?#")) {
      cursor_.skip_past(")");
    } else if (skips_spaces && cursor_.take("#")) {
      skip_line_comment();
    } else if (skips_spaces &&
               ignored_spaces.find(utf8::decode(cursor_.rest()).code) != std::u32string::npos) {
      cursor_.take_character();
    } else {
      return false;
    }
    // An empty comment parts the neighbours as the original did, and is closed.
    RegexToken& token = add(Kind::inert);
    token.source = "(?#)";
    token.in_re2 = "";
    if (is_quotation) read_quotation();
    return true;
  }

  void skip_line_comment() {
    while (!cursor_.at_end()) {
      if (std::ranges::any_of(newlines_, [&](std::string_view end) { return cursor_.take(end); })) return;
      cursor_.take_character();
    }
  }

  void read_quotation() {
    while (!cursor_.at_end() && !cursor_.take("\\E")) {
      token_start_ = cursor_;
      const char32_t code = cursor_.take_character();
      parsed_.has_capital |= is_capital(code);
      RegexToken& token = add(Kind::character);
      token.source = escape_for(code);
      token.in_re2 = token.source;
      token.characters = CharacterClass::of(code);
    }
  }

  bool read_repetition() {
    std::uint32_t least = 0;
    std::uint32_t most = RegexToken::unbounded;
    if (cursor_.take("?")) {
      most = 1;
    } else if (cursor_.take("+")) {
      least = 1;
    } else if (!cursor_.take("*") && !read_counts(least, most)) {
      return read_lax_counts();
    }
    const bool is_possessive = cursor_.take("+");
    const bool has_mark = !is_possessive && cursor_.take("?");
    RegexToken& token = add(Kind::repetition);
    token.least = least;
    token.most = most;
    token.is_lazy = has_mark != flags_.back().is_ungreedy;
    if (is_possessive) return true;
    // The counts are written anew, since RE2 reads {01} as plain text.
    token.in_re2 = '{' + std::to_string(least) + ',' +
                   (most == RegexToken::unbounded ? "" : std::to_string(most)) + (has_mark ? "}?" : "}");
    return true;
  }

  /// Reads `{n}`, `{n,}` or `{n,m}`. Stays and returns false at anything else.
  bool read_counts(std::uint32_t& least, std::uint32_t& most) {
    SourceCursor ahead = cursor_;
    const std::optional<std::uint32_t> first = ahead.take("{") ? ahead.take_number(10) : std::nullopt;
    if (!first) return false;
    const std::optional<std::uint32_t> second = ahead.take(",") ? ahead.take_number(10) : first;
    if (!ahead.take("}")) return false;
    least = *first;
    most = second.value_or(RegexToken::unbounded);
    cursor_ = ahead;
    return true;
  }

  /// Reads `{,n}` or counts with blanks, which are a repetition since PCRE2 10.43 and plain text before. As a
  /// repetition of no known size, the token promises nothing that either reading would break.
  bool read_lax_counts() {
    SourceCursor ahead = cursor_;
    if (!ahead.take("{")) return false;
    const std::string_view counts = ahead.take_any_of("0123456789, \t");
    if (counts.find_first_of(decimal_digits) == std::string_view::npos ||
        std::ranges::count(counts, ',') > 1 || !ahead.take("}")) {
      return false;
    }
    parsed_.has_open_count |= counts.starts_with(',');
    cursor_ = ahead;
    add(Kind::repetition);
    return true;
  }

  void read_item() {
    if (cursor_.take("(")) {
      read_parenthesis();
    } else if (flags_.size() > 1 && cursor_.take(")")) {
      flags_.pop_back();
      add_shared(Kind::close);
    } else if (cursor_.take("|")) {
      add_shared(Kind::bar);
    } else if (take_any({"^", "$", "\\A", "\\z", "\\b", "\\B"})) {
      add_shared(Kind::assertion);
    } else if (take_any({"\\Z", "\\G", "\\K", "[[:<:]]", "[[:>:]]"})) {
      add(Kind::assertion);
    } else if (take_any({"\\g<0>", "\\g'0'"})) {
      add(Kind::recursion);
    } else if (take_any({"\\R", "\\X"}) || take_reference()) {
      add(Kind::any_text);
    } else {
      read_character();
    }
  }

  bool take_any(std::initializer_list<std::string_view> texts) {
    return std::ranges::any_of(texts, [&](std::string_view text) { return cursor_.take(text); });
  }

  void read_character() {
    const Flags& flags = flags_.back();
    PerlCharacter character = read_perl_character(cursor_, {flags.ignore_case, flags.skips_blanks_in_class});
    parsed_.has_capital |= character.has_capital;
    RegexToken& token = add(Kind::character);
    token.characters = std::move(character.characters);
    token.in_re2 = std::move(character.in_re2);
  }

  /// Moves past an escape that refers to a group, and returns whether one came next.
  bool take_reference() {
    if (take_any({"\\g", "\\k"})) {
      if (cursor_.take("{")) {
        cursor_.skip_past("}");
      } else if (cursor_.take("<")) {
        cursor_.skip_past(">");
      } else if (cursor_.take("'")) {
        cursor_.skip_past("'");
      } else {
        take_any({"+", "-"});
        cursor_.take_any_of(decimal_digits);
      }
      return true;
    }
    SourceCursor ahead = cursor_;
    if (!ahead.take("\\") || !ahead.next_is_one_of("123456789")) return false;
    // From \10 on, the digits are an octal code unless they cannot be one, or so many groups have begun.
    const bool may_be_octal = !ahead.next_is_one_of("89");
    const std::uint32_t number = ahead.take_number(10).value_or(UINT32_MAX);
    if (may_be_octal && number >= 10 && number > most_captures_) return false;
    cursor_ = ahead;
    return true;
  }

  /// Reads what follows `(`.
  void read_parenthesis() {
    for (const GroupOpening& opening : group_openings) {
      if (!cursor_.take(opening.source)) continue;
      RegexToken& token = open_group();
      token.group = opening.group;
      token.is_negative = opening.is_negative;
      return;
    }
    if (cursor_.take("*")) return read_verb();
    if (cursor_.take("?")) {
      if (take_any({"P<", "<"})) {
        cursor_.skip_past(">");
      } else if (cursor_.take("'")) {
        cursor_.skip_past("'");
      } else {
        return read_extension();
      }
    }
    ++most_captures_;
    open_group().in_re2 = "(?:";
  }

  /// Reads what follows `(?`, if that is neither a group's name nor one of the `group_openings`.
  void read_extension() {
    if (cursor_.next_is("(")) {
      // A lookaround that serves as the condition is read as a group of its own.
      if (!cursor_.next_is_one_of("?*", 1)) cursor_.skip_past(")");
      open_group().group = RegexToken::Group::conditional;
    } else if (take_any({"R)", "0)"})) {
      add(Kind::recursion);
    } else if (cursor_.next_is_one_of("0123456789+&P") ||
               (cursor_.next_is("-") && cursor_.next_is_one_of(decimal_digits, 1))) {
      cursor_.skip_past(")");
      add(Kind::any_text);
    } else if (cursor_.take("[")) {
      cursor_.skip_past("])");  // This is a class with set operations, of PCRE2 10.45.
      add(Kind::any_text);
    } else if (cursor_.take("C")) {
      skip_callout();
      add(Kind::inert);
    } else {
      read_flags();
    }
  }

  /// A callout has a number, or a text between delimiters in which a doubled delimiter stands for itself.
  void skip_callout() {
    if (cursor_.next_is_one_of("`'\"^%#${")) {
      const std::string_view end = cursor_.next_is("{") ? "}" : cursor_.rest().substr(0, 1);
      cursor_.skip(1);
      cursor_.skip_past(end);
      while (cursor_.take(end)) cursor_.skip_past(end);
    }
    cursor_.skip_past(")");
  }

  /// Reads `flags:`, which opens a group, or `flags)`, which lasts to the end of the group around it.
  void read_flags() {
    Flags flags = flags_.back();
    bool is_shared = true;
    for (bool on = true; !cursor_.at_end() && !cursor_.next_is_one_of(":)");) {
      const char32_t flag = cursor_.take_character();
      is_shared &= std::u32string_view(U"-imsU").find(flag) != std::u32string_view::npos;
      if (flag == '^') flags = {.has_line_edges = false, .is_ungreedy = flags.is_ungreedy};
      if (flag == '-') on = false;
      if (flag == 'i') flags.ignore_case = on;
      if (flag == 's') flags.dot_matches_all = on;
      if (flag == 'm') flags.has_line_edges = on;
      if (flag == 'U') flags.is_ungreedy = on;
      if (flag == 'x') {
        flags.skips_spaces = on;
        flags.skips_blanks_in_class = cursor_.take("x") && on;
      }
    }
    const bool opens = cursor_.take_character() == ':';
    if (opens) flags_.emplace_back();
    flags_.back() = flags;
    RegexToken& token = add(opens ? Kind::open : Kind::inert);
    if (is_shared) token.in_re2 = token.source;
  }

  /// Reads what follows `(*`, if that is not one of the `group_openings`.
  void read_verb() {
    if (take_any({"scs:", "scan_substring:"})) {
      // This group of PCRE2 10.45 matches within an earlier capture, so it asks for no text of its own.
      cursor_.skip_past(")");
      open_group().group = RegexToken::Group::conditional;
      return;
    }
    const std::string_view name = cursor_.take_any_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
    cursor_.skip_past(")");
    constexpr std::array<std::string_view, 8> verbs{"",       "MARK",  "F",    "FAIL",
                                                    "COMMIT", "PRUNE", "SKIP", "THEN"};
    if (name == "ACCEPT") {
      add(Kind::accept);
    } else if (std::ranges::find(verbs, name) != verbs.end()) {
      add(Kind::verb);
    } else {
      note_newlines(name);
      add(Kind::setting);
    }
  }

  /// Notes what ends a comment, if `setting` chooses that.
  void note_newlines(std::string_view setting) {
    if (setting == "LF") newlines_ = {"\n"};
    if (setting == "CR") newlines_ = {"\r"};
    if (setting == "CRLF") newlines_ = {"\r\n"};
    if (setting == "ANYCRLF") newlines_ = {"\r", "\n"};
    if (setting == "ANY") newlines_ = {"\r", "\n", "\v", "\f", "\u0085", "\u2028", "\u2029"};
    if (setting == "NUL") newlines_ = {std::string_view("\0", 1)};
  }

  SourceCursor cursor_;
  SourceCursor token_start_;
  std::vector<Flags> flags_;  // The whole expression has some, and so has each open group.
  std::vector<std::string_view> newlines_{"\n"};
  // Under (?n) or in (?|...) fewer groups capture. An octal code is then taken for unknown text, which is
  // safe.
  std::uint32_t most_captures_ = 0;
  ParsedRegex parsed_;
};

}  // namespace

ParsedRegex read_perl(std::string_view expression, bool ignore_case) {
  return PerlReader(expression, ignore_case).read();
}

bool tests_for_absence(std::string_view expression) {
  return std::ranges::any_of(read_perl(expression, /*ignore_case=*/false).tokens,
                             [](const RegexToken& token) {
                               return token.is_negative || token.group == RegexToken::Group::conditional ||
                                      token.kind == RegexToken::Kind::verb;
                             });
}

}  // namespace stoa
