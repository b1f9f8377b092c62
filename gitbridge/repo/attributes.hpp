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

  /// Whether a name is that of UTF-8 or of ASCII, and so says nothing of a file that is neither.
  static bool is_utf8(std::string_view encoding);
  /// Which values a text may give the attribute.
  enum class Values { none, utf8, any };
  static Values values_in(std::string_view text);
  static void add_macros(std::string_view text, Macros& macros);

  EncodingRules(std::string_view text, const Macros& macros, bool ignore_case);

  /// For a path from the file's folder. Nothing if no rule speaks of it, and empty if one clears it.
  std::optional<std::string> encoding_of(std::string_view path) const;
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
