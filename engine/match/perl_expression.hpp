// What only PCRE2 has: lookaround, back-references and their kin. It backtracks, so it runs under a bound.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dialects/tokens.hpp"
#include "engine/match/expression.hpp"

struct pcre2_real_code_8;

namespace stoa {

struct PerlOptions {
  bool ignore_case = false;
  bool whole_words = false;
  bool accepts_crlf = false;  ///< The text keeps its CRs, and `\n` and `$` must allow for them.
};

/// One compiled expression. It may be used from several threads at once.
class PerlExpression {
 public:
  /// PCRE2 must accept the expression of the tokens. Throws Error (bad_pattern) if it does not with the
  /// options built in, as when that makes it too large.
  PerlExpression(const std::vector<RegexToken>& tokens, PerlOptions options);

  /// Returns why PCRE2 refuses an expression, or nothing if it accepts it.
  static std::optional<std::string> fault_in(const std::string& source);

  /// Returns whether this version of PCRE2 reads `{,n}` as a repetition.
  static bool knows_open_counts();

 private:
  friend class PerlSearch;

  std::shared_ptr<pcre2_real_code_8> program_;
};

struct PerlMatch {
  std::size_t start = 0;  ///< Where matching began, which after `\K` lies before the bounds.
  Bounds bounds;
};

/// Finds the matches of one expression in one text, from left to right. It borrows both.
class PerlSearch {
 public:
  PerlSearch(const PerlExpression& expression, std::string_view text);

  /// Returns the first match that starts at `from` or later. `from` must lie between characters, and never
  /// go back. Throws Error (limit) if it takes too much backtracking to tell.
  std::optional<PerlMatch> find(std::size_t from);

 private:
  std::optional<PerlMatch> find_in_part(std::size_t from) const;

  const pcre2_real_code_8* program_;
  std::string_view text_;
  Bounds part_;  // The valid UTF-8 at hand, which ends at a stray byte or with the text.
  bool has_searched_ = false;
  std::optional<PerlMatch> found_;
};

}  // namespace stoa
