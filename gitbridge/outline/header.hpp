// What stands between the start of a line and the body of a function or a type, in a language with braces.
#pragma once

#include <optional>
#include <string>

#include "gitbridge/outline/code_lines.hpp"

namespace stoa::git {

struct Header {
  std::string name;  ///< It has any qualifier, as in Parser::read. A type of C may have none yet.
  bool is_type = false;
  /// Nothing but the name comes before its parameters, so within a function it is a call of a macro.
  bool is_bare = false;
  bool has_body = true;
  bool opens_brace = false;
  /// It ends here, which is at the brace if it opens one. The column counts in the line's code.
  std::uint32_t last_line = 0;
  std::size_t last_column = 0;
};

/// Returns the header whose name stands on a line, if there is one.
std::optional<Header> header_at(CodeLines& lines, std::uint32_t number);

/// Returns the name that follows a keyword of functions or types on one line, in any language. It also knows
/// `name = function`.
std::optional<Header> keyword_header_at(CodeLines& lines, std::uint32_t number);

}  // namespace stoa::git
