// git's pickaxe takes POSIX's extended expressions with GNU's escapes, and reads characters by the locale.
// They are rewritten here for RE2, to match every line that git could match in any locale, and few others.
#pragma once

#include <regex.h>

#include <optional>
#include <string>
#include <string_view>

namespace stoa::git {

struct WidenedExpression {
  /// This is for RE2 in Latin-1, on many lines at once. It matches within a line, without its LF.
  std::string bytes;
  /// This is the same, but what matches some hexadecimal digit also matches `any_digit`.
  std::string with_any_digit;
  std::string outline;  ///< This is for Syntax::regex, and serves only for its prefilter.
  /// In a whole file, a match may depend on more than one line.
  bool crosses_lines = false;

  static constexpr char any_digit = '\1';
};

/// Returns the expression rewritten, or nothing if it is not understood, which includes all that git would
/// refuse.
std::optional<WidenedExpression> widen_posix(const std::string& source, bool ignore_case);

/// An expression as the C library reads it, with bytes for characters.
class PosixProgram {
 public:
  PosixProgram(const std::string& source, bool ignore_case);
  PosixProgram(const PosixProgram&) = delete;
  PosixProgram& operator=(const PosixProgram&) = delete;
  ~PosixProgram();

  bool is_valid() const { return is_valid_; }
  /// Returns whether the text has a match before its first NUL. An expression that is not valid matches
  /// nothing.
  bool matches(const std::string& text) const;

 private:
  regex_t program_{};
  bool is_valid_;
};

/// Returns the expression that matches just this text.
std::string quoted_for_posix(std::string_view text);

}  // namespace stoa::git
