// Reads RE2's syntax. RE2 has accepted the expression already, so nothing is checked here, and whatever is
// not understood counts as unknown text.
#include "engine/match/regex_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "base/sorting.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/regex_outline.hpp"

namespace stoa {
namespace {

/// The tree is walked once for each spelling of a step, so larger classes are not worth a step.
constexpr std::size_t largest_class = 4;
/// Groups below this depth are forgotten, which bounds the depth of a prefilter.
constexpr std::size_t deepest_group = 64;

/// The text between two parentheses, as far as it has been read.
struct OpenGroup {
  bool ignore_case = false;
  bool dot_matches_all = false;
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
    return Outline::either(std::move(alternatives));
  }
};

class Reader {
 public:
  Reader(std::string_view expression, bool ignore_case, Lines lines)
      : expression_(expression), rest_(expression), lines_(lines), groups_{{.ignore_case = ignore_case}} {}

  RegexFacts read() && {
    while (!rest_.empty()) {
      token_start_ = rest_;
      if (!read_repetition()) read_item();
    }
    facts_.prefilter = group().close().prefilter();
    return std::move(facts_);
  }

 private:
  using Kind = RegexToken::Kind;

  OpenGroup& group() { return groups_.back(); }

  std::string token_source() const {
    return std::string(token_start_.substr(0, token_start_.size() - rest_.size()));
  }

  void note(Kind kind, std::string source, std::uint32_t most = UINT32_MAX) {
    if (lines_ == Lines::many)
      facts_.tokens.push_back({kind, std::move(source), group().ignore_case, group().dot_matches_all, most});
  }

  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  bool next_is_one_of(std::string_view bytes, std::size_t at = 0) const {
    return at < rest_.size() && bytes.find(rest_[at]) != std::string_view::npos;
  }

  void skip_past(std::string_view end) {
    rest_.remove_prefix(std::min(rest_.find(end), rest_.size() - end.size()) + end.size());
  }

  char32_t take_character() {
    if (rest_.empty()) return 0;
    const utf8::Character next = utf8::decode(rest_);
    rest_.remove_prefix(next.size);
    return next.code;
  }

  std::optional<std::uint32_t> take_number(int base, std::size_t most_digits) {
    std::uint32_t number = 0;
    const char* const limit = rest_.data() + std::min(most_digits, rest_.size());
    const auto [end, error] = std::from_chars(rest_.data(), limit, number, base);
    if (error != std::errc()) return std::nullopt;
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return number;
  }

  /// RE2 reads a count with a leading zero or over nine digits as plain text.
  std::optional<std::uint32_t> take_count() { return take("0") ? 0 : take_number(10, 9); }

  bool read_repetition() {
    std::uint32_t most = rest_.starts_with('?') ? 1 : UINT32_MAX;
    if (take("*") || take("?")) {
      group().last.repeat(0, false);
    } else if (take("+")) {
      group().last.repeat(1, false);
    } else if (!read_counts(most)) {
      return false;
    }
    take("?");
    note(Kind::repetition, token_source(), most);
    return true;
  }

  bool read_counts(std::uint32_t& at_most) {
    const std::string_view before = rest_;
    const auto least = take("{") ? take_count() : std::nullopt;
    const auto most = least && take(",") ? take_count() : least;
    if (!least || !take("}")) {
      const std::size_t after_digits = before.find_first_not_of("0123456789", 2);
      if (before.starts_with("{,") && after_digits < before.size() && before[after_digits] == '}')
        facts_.pitfalls.push_back(Pitfall::open_count);
      rest_ = before;
      return false;
    }
    group().last.repeat(*least, least == most);
    at_most = most.value_or(UINT32_MAX);
    return true;
  }

  void read_item() {
    if (take("(")) {
      const std::size_t depth = groups_.size();
      open_group();
      note(groups_.size() > depth ? Kind::open : Kind::flags, token_source());
    } else if (groups_.size() > 1 && take(")")) {
      Outline closed = groups_.size() > deepest_group ? Outline::unknown() : group().close();
      groups_.pop_back();
      group().add(std::move(closed));
      note(Kind::close, ")");
    } else if (take("|")) {
      group().end_alternative();
      note(Kind::bar, "|");
    } else if (take("\\Q")) {
      while (!rest_.empty() && !take("\\E")) read_quoted(take_character());
    } else if (read_assertion()) {
      group().add({});
      note(Kind::assertion, token_source());
    } else {
      group().add(read_atom());
      note(Kind::character, token_source());
    }
  }

  void read_quoted(char32_t code) {
    std::array<char, 8> digits{};
    char* const end =
        std::to_chars(digits.data(), digits.data() + digits.size(), std::uint32_t{code}, 16).ptr;
    group().add(one_of({code}));
    note(Kind::character, "\\x{" + std::string(digits.data(), end) + '}');
  }

  /// Also reads `(?flags)`, which opens nothing and lasts to the end of its group.
  void open_group() {
    bool ignore_case = group().ignore_case;
    bool dot_matches_all = group().dot_matches_all;
    if (take("?P<") || take("?<")) {
      skip_past(">");
    } else if (take("?")) {
      for (bool on = true; !rest_.empty() && !take(":");) {
        const char32_t flag = take_character();
        if (flag == '-') on = false;
        if (flag == 'i') ignore_case = on;
        if (flag == 's') dot_matches_all = on;
        if (flag == 's' && on && lines_ == Lines::one) facts_.pitfalls.push_back(Pitfall::dot_matches_all);
        if (flag == 'm' && !on) facts_.needs_single_lines = true;
        if (flag == ')') {
          group().ignore_case = ignore_case;
          group().dot_matches_all = dot_matches_all;
          return;
        }
      }
    }
    groups_.push_back({ignore_case, dot_matches_all});
  }

  void note_pitfalls() {
    if (!rest_.starts_with('\\')) return;
    if (next_is_one_of("<>", 1)) facts_.pitfalls.push_back(Pitfall::word_edge);
    if (next_is_one_of("`'", 1)) facts_.pitfalls.push_back(Pitfall::text_edge);
    if (!next_is_one_of("b", 1)) return;
    const auto is_foreign_letter = [](utf8::Character next) {
      return next.size > 1 && is_word_character(next.code);
    };
    const std::size_t at = expression_.size() - rest_.size();
    const std::size_t after = expression_.find_first_not_of("([", at + 2);
    const std::size_t before = expression_.substr(0, at).find_last_not_of(")]+*?") + 1;
    if ((after < expression_.size() && is_foreign_letter(utf8::decode(expression_, after))) ||
        (before > 0 && is_foreign_letter(utf8::decode_before(expression_, before)))) {
      facts_.pitfalls.push_back(Pitfall::ascii_word_edge);
    }
  }

  bool read_assertion() {
    note_pitfalls();
    if (rest_.starts_with('\\') && next_is_one_of("AzC", 1)) facts_.needs_single_lines = true;
    return take("^") || take("$") || take("\\A") || take("\\z") || take("\\b") || take("\\B");
  }

  Outline read_atom() {
    if (take(".") || take("\\C") || take_class_escape()) return Outline::unknown();
    if (take("[")) return read_class();
    return one_of({take_literal()});
  }

  /// Such as `\d` or `\p{Greek}`.
  bool take_class_escape() {
    if (!rest_.starts_with('\\') || !next_is_one_of("dDsSwWpP", 1)) return false;
    const bool named = next_is_one_of("pP", 1);
    rest_.remove_prefix(2);
    if (named && take_character() == '{') skip_past("}");
    return true;
  }

  char32_t take_literal() {
    if (!take("\\")) return take_character();
    if (next_is_one_of("01234567")) return take_number(8, 3).value_or(0);
    if (take("x{")) {
      const char32_t code = take_number(16, rest_.size()).value_or(0);
      take("}");
      return code;
    }
    if (take("x")) return take_number(16, 2).value_or(0);
    const char32_t letter = take_character();
    const std::size_t control = std::u32string_view(U"afnrtv").find(letter);
    return control == std::u32string_view::npos ? letter : U"\a\f\n\r\t\v"[control];
  }

  Outline read_class() {
    const bool negated = take("^");
    bool listed = !negated;
    std::u32string members;
    do {
      if (rest_.starts_with("[:") && rest_.find(":]", 2) != std::string_view::npos) {
        skip_past(":]");
        listed = false;
      } else if (take_class_escape()) {
        listed = false;
      } else {
        const char32_t low = take_literal();
        const char32_t high = !rest_.starts_with("-]") && take("-") ? take_literal() : low;
        if (!negated && low == '\r') facts_.names_carriage_return = true;
        for (char32_t code = low; code <= high && members.size() <= largest_class; ++code) members += code;
      }
    } while (!rest_.empty() && !take("]"));
    return listed && members.size() <= largest_class ? one_of(members) : Outline::unknown();
  }

  Outline one_of(const std::u32string& members) {
    std::u32string all;
    for (const char32_t code : members) {
      if (code == '\r') facts_.names_carriage_return = true;
      if (code != '\n') all += group().ignore_case ? case_variants(code) : std::u32string{code};
    }
    // It stands for LF or CRLF.
    if (lines_ == Lines::many && members.find('\n') != std::u32string::npos) return Outline::unknown();
    sort_distinct(all);
    return Outline::one_of(all);
  }

  std::string_view expression_;
  std::string_view rest_;
  std::string_view token_start_;  // What was left when the token at hand began.
  Lines lines_;
  std::vector<OpenGroup> groups_;
  RegexFacts facts_;
};

}  // namespace

RegexFacts read_regex(std::string_view expression, bool ignore_case, Lines lines) {
  return Reader(expression, ignore_case, lines).read();
}

}  // namespace stoa
