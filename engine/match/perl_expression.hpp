// What only PCRE2 has: lookaround, back-references and their kin. It backtracks, so it runs under a bound.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/match/expression.hpp"

struct pcre2_real_code_8;

namespace stoa {

/// May be used from several threads at once.
class PerlExpression {
 public:
  /// For any of the sources, each with its own group numbers. Throws Error (bad_pattern).
  PerlExpression(const std::vector<std::string>& sources, bool ignore_case, bool whole_words);

  static bool is_valid(const std::string& source);

  /// The leftmost match from `from` on. Throws Error (limit) if it takes too much backtracking to tell.
  std::optional<Bounds> find(std::string_view text, std::size_t from) const;

 private:
  std::shared_ptr<pcre2_real_code_8> program_;
};

/// An expression for read_regex() whose prefilter holds for each line that a match of PCRE2's lies on. What a
/// positive lookaround asks for is part of it. `source` must be one that PCRE2 accepts.
std::string outline_of_perl(std::string_view source);

}  // namespace stoa
