#include "dialects/posix_syntax.hpp"

#include <array>
#include <bitset>
#include <cctype>
#include <vector>

#include "base/hex.hpp"
#include "base/utf8.hpp"
#include "dialects/cursor.hpp"

namespace stoa::git {
namespace {

/// The characters that may stand at one place. Beyond ASCII they depend on the locale, so all or none are
/// taken.
struct CharacterSet {
  std::bitset<128> ascii;
  bool beyond_ascii = false;

  void add(unsigned first, unsigned last) {
    for (unsigned code = first; code <= last; ++code) ascii.set(code);
  }
  void add(int (*test)(int)) {
    for (unsigned code = 0; code < ascii.size(); ++code)
      ascii[code] = ascii[code] || test(static_cast<int>(code)) != 0;
    beyond_ascii = true;
  }
  void add_other_cases() {
    for (unsigned lower = 'a'; lower <= 'z'; ++lower) {
      const unsigned upper = lower - 'a' + 'A';
      if (ascii[lower] || ascii[upper]) ascii.set(lower).set(upper);
    }
    beyond_ascii |= ascii['i'] || ascii['k'] || ascii['s'];  // İ, the kelvin sign and ſ fold to these.
  }
  /// Returns the set that a negated bracket matches, which never has LF.
  CharacterSet opposite() const { return {(~ascii).reset('\n'), true}; }
};

std::string byte_escape(unsigned byte) { return "\\x" + to_hex(byte, 2); }

/// Returns an expression for one of the set's characters, in bytes. One beyond ASCII has up to four. git
/// matches a line together with its LF, for which the end of the line stands here.
std::string in_bytes(const CharacterSet& set) {
  std::string members;
  for (unsigned code = 0; code < set.ascii.size(); ++code) {
    if (set.ascii[code] && code != '\n') members += byte_escape(code);
  }
  std::string alternatives = members.empty() ? "" : "|[" + members + ']';
  if (set.beyond_ascii) alternatives += R"(|[\x80-\xff][^\n]{0,3})";
  if (set.ascii['\n']) alternatives += "|$";
  return "(?:" + (alternatives.empty() ? "" : alternatives.substr(1)) + ')';
}

/// Tests for \w, in the manner of isalnum(). CharacterSet::add() allows for the letters beyond ASCII.
int is_ascii_word_character(int byte) { return static_cast<int>(std::isalnum(byte) != 0 || byte == '_'); }

struct NamedClass {
  std::string_view name;
  int (*test)(int);
};
const std::array<NamedClass, 12> named_classes{{{"[:alpha:]", ::isalpha},
                                                {"[:digit:]", ::isdigit},
                                                {"[:alnum:]", ::isalnum},
                                                {"[:upper:]", ::isupper},
                                                {"[:lower:]", ::islower},
                                                {"[:space:]", ::isspace},
                                                {"[:blank:]", ::isblank},
                                                {"[:punct:]", ::ispunct},
                                                {"[:print:]", ::isprint},
                                                {"[:graph:]", ::isgraph},
                                                {"[:cntrl:]", ::iscntrl},
                                                {"[:xdigit:]", ::isxdigit}}};

/// Writes the three forms of an expression side by side. Each of its readers returns whether it understood
/// what comes next, and each writer returns true.
class PosixReader {
 public:
  PosixReader(std::string_view source, bool ignore_case) : cursor_(source), ignore_case_(ignore_case) {}

  std::optional<WidenedExpression> read() && {
    while (!cursor_.at_end()) {
      if (!read_piece()) return std::nullopt;
    }
    if (ignore_case_) texts_[outline_text].insert(0, "(?i)");
    return WidenedExpression{"(?m)" + texts_[bytes_text], "(?m)" + texts_[any_digit_text],
                             texts_[outline_text], crosses_lines_};
  }

 private:
  /// These index `texts_`, which become the members of a WidenedExpression.
  static constexpr std::size_t bytes_text = 0;
  static constexpr std::size_t any_digit_text = 1;
  static constexpr std::size_t outline_text = 2;

  using Positions = std::array<std::size_t, 3>;

  Positions here() const {
    return {texts_[bytes_text].size(), texts_[any_digit_text].size(), texts_[outline_text].size()};
  }
  bool write(std::string_view bytes, std::string_view with_any_digit, std::string_view outline) {
    texts_[bytes_text] += bytes;
    texts_[any_digit_text] += with_any_digit;
    texts_[outline_text] += outline;
    return true;
  }
  bool write(std::string_view all) { return write(all, all, all); }

  bool write(CharacterSet set, std::string_view outline = ".") {
    crosses_lines_ |= set.ascii['\n'];
    const std::string bytes = in_bytes(set);
    for (const char digit : hex_digits) {
      if (set.ascii[static_cast<unsigned char>(digit)]) set.ascii.set(WidenedExpression::any_digit);
    }
    return write(bytes, in_bytes(set), outline);
  }
  bool write_any_text() { return write("(?:.*)", "(?:.*)", "."); }

  bool read_piece() {
    if (cursor_.next_is_one_of("*+?{")) return read_repetition();
    last_.reset();
    if (cursor_.take("|")) return write("|");
    if (cursor_.take("$")) return write("$");
    // git's text of a line ends in an empty one.
    if (cursor_.take("^")) return write("(?:^|$)", "(?:^|$)", "");
    if (cursor_.take("(")) {
      open_.push_back(here());
      return write("(?:");
    }
    if (cursor_.take(")")) {
      if (open_.empty()) return false;
      last_ = open_.back();
      open_.pop_back();
      return write(")");
    }
    last_ = here();
    if (cursor_.take(".")) return write(CharacterSet().opposite());
    if (cursor_.take("[")) return read_bracket();
    return cursor_.take("\\") ? read_escape() : read_literal();
  }

  bool read_repetition() {
    if (!last_) return false;
    std::string repetition(cursor_.rest().substr(0, cursor_.next_is("{") ? cursor_.rest().find('}') + 1 : 1));
    if (repetition.empty() || repetition == "{}") return false;
    cursor_.skip(repetition.size());
    // RE2 reads {,n} and a count with a leading zero as plain text. The first is mended, and the second left
    // to git.
    if (repetition.starts_with("{,")) repetition.insert(1, "0");
    for (std::size_t at = 1; at + 1 < repetition.size(); ++at) {
      const bool pads = repetition[at] == '0' && std::isdigit(repetition[at + 1]) != 0 &&
                        std::isdigit(repetition[at - 1]) == 0;
      if (pads || (std::isdigit(repetition[at]) == 0 && repetition[at] != ',')) return false;
    }
    for (std::size_t text = 0; text < texts_.size(); ++text) texts_[text].insert((*last_)[text], "(?:");
    return write(')' + repetition);
  }

  bool read_escape() {
    if (cursor_.at_end()) return false;
    if (cursor_.next_is_one_of("wWsS")) {
      const char32_t letter = cursor_.take_character();
      CharacterSet set;
      set.add(letter == 'w' || letter == 'W' ? is_ascii_word_character : ::isspace);
      if (letter == 'W' || letter == 'S') set.ascii.flip();
      return write(set);
    }
    // Where words and the text end is left to git.
    if (cursor_.next_is_one_of("bB<>`'")) {
      crosses_lines_ |= cursor_.next_is_one_of("`'");
      cursor_.take_character();
      last_.reset();
      return true;
    }
    // A back-reference may stand for any text.
    if (cursor_.next_is_one_of("123456789")) {
      cursor_.take_character();
      return write_any_text();
    }
    return std::isalnum(static_cast<unsigned char>(cursor_.rest()[0])) == 0 && read_literal();
  }

  bool read_literal() {
    const char32_t code = cursor_.take_character();
    if (code >= 0x80) {
      // A repetition applies to its last byte alone where characters are bytes.
      if (ignore_case_ || cursor_.next_is_one_of("*+?{")) return write_any_text();
      std::string bytes;
      for (const unsigned char byte : utf8::encode(code)) bytes += byte_escape(byte);
      return write(bytes, bytes, utf8::encode(code));
    }
    CharacterSet set;
    set.add(code, code);
    if (ignore_case_) set.add_other_cases();
    if (ignore_case_ && set.ascii['i']) return write(set, R"([i\x{130}\x{131}])");
    return write(set, code == '\n' ? "." : byte_escape(code));
  }

  bool read_bracket() {
    const bool is_negated = cursor_.take("^");
    CharacterSet set;
    do {
      if (cursor_.at_end() || !read_member(set)) return false;
    } while (!cursor_.take("]"));
    if (ignore_case_ && !is_negated) set.add_other_cases();
    return write(is_negated ? set.opposite() : set);
  }

  bool read_member(CharacterSet& set) {
    for (const NamedClass& named : named_classes) {
      if (!cursor_.take(named.name)) continue;
      set.add(named.test);
      return true;
    }
    const auto names_something = [&] {
      return cursor_.next_is("[:") || cursor_.next_is("[.") || cursor_.next_is("[=");
    };
    if (names_something()) return false;
    const char32_t first = cursor_.take_character();
    const bool is_range = cursor_.rest().size() > 1 && !cursor_.next_is("-]") && cursor_.take("-");
    if (is_range && names_something()) return false;
    const char32_t last = is_range ? cursor_.take_character() : first;
    if (last >= 0x80 || first >= 0x80) {
      set.beyond_ascii = true;
      return !is_range || first >= 0x80;
    }
    // Without regard to case the ends of a range change, and so may what lies between them.
    const auto is_within = [&](char32_t low, char32_t high) { return first >= low && last <= high; };
    if (ignore_case_ && is_range && !is_within('a', 'z') && !is_within('A', 'Z') && !is_within(0, '@'))
      return false;
    set.add(first, last);
    return true;
  }

  SourceCursor cursor_;
  bool ignore_case_;
  std::array<std::string, 3> texts_;
  std::optional<Positions> last_;  // What a repetition would apply to starts here.
  std::vector<Positions> open_;    // Each open group starts here.
  bool crosses_lines_ = false;
};

}  // namespace

std::optional<WidenedExpression> widen_posix(const std::string& source, bool ignore_case) {
  if (source.empty() || !utf8::is_valid(source) || !PosixProgram(source, ignore_case).is_valid())
    return std::nullopt;
  return PosixReader(source, ignore_case).read();
}

PosixProgram::PosixProgram(const std::string& source, bool ignore_case)
    : is_valid_(::regcomp(&program_, source.c_str(),
                          REG_EXTENDED | REG_NEWLINE | REG_NOSUB | (ignore_case ? REG_ICASE : 0)) == 0) {}

PosixProgram::~PosixProgram() {
  if (is_valid_) ::regfree(&program_);
}

bool PosixProgram::matches(const std::string& text) const {
  return is_valid_ && ::regexec(&program_, text.c_str(), 0, nullptr, 0) == 0;
}

std::string quoted_for_posix(std::string_view text) {
  std::string quoted;
  for (const char byte : text) {
    if (std::string_view(R"(\^$.[]|()*+?{})").find(byte) != std::string_view::npos) quoted += '\\';
    quoted += byte;
  }
  return quoted;
}

}  // namespace stoa::git
