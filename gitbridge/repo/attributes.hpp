#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/repo/glob.hpp"

namespace stoa::git {

constexpr std::string_view attribute_file_name = ".gitattributes";

/// What one file of attributes says of `encoding`.
class EncodingRules {
 public:
  /// For each macro that sets or clears the attribute, its value.
  using Macros = std::map<std::string, std::string, std::less<>>;

  /// Returns whether a name is that of UTF-8 or of ASCII, and so says nothing of a file that is neither.
  static bool is_utf8(std::string_view encoding);
  /// Which values a text may give the attribute.
  enum class Values { none, utf8, any };
  /// Scans a file without parsing it, so the answer may be more than its rules give, but never less.
  static Values values_in(std::string_view text);
  /// Adds the macros of a file that set or clear the attribute.
  static void add_macros(std::string_view text, Macros& macros);

  EncodingRules(std::string_view text, const Macros& macros, bool ignore_case);

  /// Returns the encoding for a path, which counts from the file's folder. That is nothing if no rule speaks
  /// of the path, and empty if one clears the attribute.
  std::optional<std::string> encoding_of(std::string_view path) const;
  /// Returns the value of each rule, which is empty for one that clears the attribute.
  std::vector<std::string> encodings() const;

 private:
  struct Rule {
    Glob pattern;
    bool is_for_names;  // It has no slash, and so matches in any folder.
    std::string encoding;
  };

  std::vector<Rule> rules_;
};

}  // namespace stoa::git
