#include "gitbridge/repo/attributes.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view blanks = " \t\r";
constexpr std::string_view macro_mark = "[attr]";

/// Removes the first word from `rest`, and returns it. Between quotes, a word may hold blanks.
std::string_view take_word(std::string_view& rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
  std::size_t end = 0;
  if (rest.starts_with('"')) {
    for (end = 1; end < rest.size() && rest[end] != '"';) end += rest[end] == '\\' ? 2 : 1;
  }
  const std::string_view word = rest.substr(0, rest.find_first_of(blanks, end));
  rest.remove_prefix(word.size());
  return word;
}

/// Returns the lines that are not empty, without the byte-order mark that git passes over too.
std::vector<std::string_view> lines_of(std::string_view text) {
  return split(text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0));
}

/// Returns what the last of these attributes that concerns the encoding says, or nothing if none does.
std::optional<std::string> encoding_among(std::string_view attributes, const EncodingRules::Macros& macros) {
  std::optional<std::string> encoding;
  for (std::string_view word = take_word(attributes); !word.empty(); word = take_word(attributes)) {
    if (word.starts_with("encoding=")) encoding = word.substr(word.find('=') + 1);
    if (word == "encoding" || word == "-encoding" || word == "!encoding") encoding = "";
    if (const auto macro = macros.find(word); macro != macros.end()) encoding = macro->second;
  }
  return encoding;
}

}  // namespace

bool EncodingRules::is_utf8(std::string_view encoding) {
  const std::string name = lower_case(std::string(encoding));
  return name == "utf-8" || name == "utf8" || name == "us-ascii" || name == "ascii";
}

EncodingRules::Values EncodingRules::values_in(std::string_view text) {
  constexpr std::string_view attribute = "encoding=";
  Values values = Values::none;
  for (std::size_t at = text.find(attribute); at != std::string_view::npos;
       at = text.find(attribute, at + 1)) {
    if (at > 0 && text[at - 1] == '-') continue;  // working-tree-encoding
    const std::string_view rest = text.substr(at + attribute.size());
    if (!is_utf8(rest.substr(0, rest.find_first_of(" \t\r\n")))) return Values::any;
    values = Values::utf8;
  }
  return values;
}

void EncodingRules::add_macros(std::string_view text, Macros& macros) {
  for (std::string_view line : lines_of(text)) {
    const std::string_view name = take_word(line);
    if (!name.starts_with(macro_mark)) continue;
    if (const auto encoding = encoding_among(line, macros))
      macros[std::string(name.substr(macro_mark.size()))] = *encoding;
  }
}

EncodingRules::EncodingRules(std::string_view text, const Macros& macros, bool ignore_case) {
  for (std::string_view line : lines_of(text)) {
    const std::string_view word = take_word(line);
    if (word.starts_with('#') || word.starts_with('!') || word.starts_with(macro_mark)) continue;
    const std::optional<std::string> encoding = encoding_among(line, macros);
    if (!encoding) continue;
    const std::string pattern = unquoted(word);
    rules_.push_back({Glob(pattern.substr(pattern.starts_with('/') ? 1 : 0),
                           {.by_folders = true, .ignore_case = ignore_case}),
                      pattern.find('/') == std::string::npos, *encoding});
  }
}

std::optional<std::string> EncodingRules::encoding_of(std::string_view path) const {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  for (auto rule = rules_.rbegin(); rule != rules_.rend(); ++rule) {
    if (rule->pattern.matches(rule->is_for_names ? name : path)) return rule->encoding;
  }
  return std::nullopt;
}

std::vector<std::string> EncodingRules::encodings() const {
  std::vector<std::string> names;
  for (const Rule& rule : rules_) names.push_back(rule.encoding);
  return names;
}

}  // namespace stoa::git
