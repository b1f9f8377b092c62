// Where the functions and types of a file start and end.
//
// No language is parsed. Comments and strings are blanked out, a header is told by its keyword or by its
// shape, and the body ends where its braces close, where the indentation falls back, or at its `end`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/diff/file_lines.hpp"
#include "gitbridge/history/intervals.hpp"
#include "gitbridge/outline/language.hpp"

namespace stoa::git {

struct Definition {
  std::string name;  ///< It has any qualifier that stands with it, as in Parser::read.
  Interval lines;    ///< They start with the one that has the name.
  bool is_type = false;
  bool has_body = true;

  /// Returns the name without its qualifier.
  std::string_view short_name() const;
};

/// Returns the language of a file, or null. Its first line is read only if its name does not tell.
const Language* language_of(std::string_view path, const FileLines& file);

/// Returns what is defined on a line. It reads only from there on, so it may take a line in a comment for
/// code.
std::optional<Definition> definition_at(const FileLines& file, const Language& language, std::uint32_t line);

/// All definitions of a file.
class Outline {
 public:
  Outline(const FileLines& file, const Language& language);

  /// Returns them in order, each before those within it.
  const std::vector<Definition>& all() const { return all_; }
  /// Returns the innermost that holds a line, or null.
  const Definition* around(std::uint32_t line) const;
  /// Returns those that have a name, which may be qualified as in Type.name or Type::name. Declarations count
  /// only if there is nothing else.
  std::vector<Definition> named(std::string_view name) const;

 private:
  std::vector<Definition> all_;
};

}  // namespace stoa::git
