#include "gitbridge/outline/code_lines.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

using enum Language::Trait;

/// Returns the length of a literal such as 'a' or '\n', or 0 if the quote starts a lifetime or parts digits.
std::size_t length_of_character(std::string_view rest) {
  constexpr std::size_t longest_escape = 12;
  const bool is_escaped = rest.starts_with("'\\");
  const std::size_t close = rest.find('\'', is_escaped ? 3 : 2);
  const bool is_one_character = close == 2 || (close <= 5 && (rest[1] & 0x80) != 0);
  return is_one_character || (is_escaped && close <= longest_escape) ? close + 1 : 0;
}

/// Returns the length of a literal such as /[/]+/, or 0 if the slash divides.
std::size_t length_of_regex(std::string_view rest, std::string_view code) {
  code = without_margins(code);
  if (!code.empty() && code.find_last_of("(,=:[!&|?{;~") != code.size() - 1 && !code.ends_with("return"))
    return 0;
  bool is_in_class = false;
  for (std::size_t at = 1; at < rest.size(); at += rest[at] == '\\' ? 2 : 1) {
    if (rest[at] == '[' || rest[at] == ']') is_in_class = rest[at] == '[';
    if (rest[at] == '/' && !is_in_class) return at + 1;
  }
  return 0;
}

}  // namespace

const CodeLines::Line& CodeLines::line(std::uint32_t number) {
  while (lines_.size() <= number - first_) {
    const std::string_view text = file_.line(first_ + static_cast<std::uint32_t>(lines_.size()));
    if (last_of_here_document_.empty()) {
      const bool goes_on = !close_.empty();
      lines_.push_back({std::string(without_margins(mask(text))), goes_on});
      continue;
    }
    const std::string_view words = without_margins(text);
    if (words.substr(0, words.find_first_of(";,)'")) == last_of_here_document_)
      last_of_here_document_.clear();
    lines_.push_back({"", /*goes_on=*/true});
  }
  return lines_[number - first_];
}

void CodeLines::skip_to_close(std::string_view& rest) {
  while (!rest.empty() && !rest.starts_with(close_))
    rest.remove_prefix(has_escapes_ && rest.size() > 1 && rest.front() == '\\' ? 2 : 1);
  if (rest.empty()) return;
  rest.remove_prefix(close_.size());
  close_.clear();
}

bool CodeLines::open_comment(std::string_view& rest, std::string_view before) {
  const bool has_slashes = language_.has(slash_comments);
  // In a shell, $# and ${#name} are no comments.
  const bool has_own_mark = !language_.line_comment.empty() && rest.starts_with(language_.line_comment) &&
                            (before.empty() || !language_.has(here_documents) || before.back() <= ' ');
  if (has_own_mark || (has_slashes && rest.starts_with("//"))) {
    rest = {};
    return true;
  }
  if (!has_slashes || !rest.starts_with("/*")) return false;
  rest.remove_prefix(2);
  close_ = "*/";
  has_escapes_ = false;
  ends_with_line_ = false;
  return true;
}

bool CodeLines::open_raw_string(std::string_view& rest, std::string_view code) {
  const std::size_t marks = code.size() - (code.find_last_not_of('#') + 1);
  if (code.ends_with('R') && rest.find('(') != std::string_view::npos && language_.has(preprocessor)) {
    close_ = ')' + std::string(rest.substr(1, rest.find('(') - 1)) + '"';
    if (close_.find_first_of(" \"") != close_.size() - 1) close_.clear();
  } else if (code.substr(0, code.size() - marks).ends_with('r') && !language_.has(preprocessor)) {
    close_ = '"' + std::string(marks, '#');
  }
  return !close_.empty();
}

bool CodeLines::open_string(std::string_view& rest, std::string_view code) {
  const char quote = rest.front();
  if (quote == '/' || (quote == '\'' && !language_.has(quoted_strings))) {
    const std::size_t regex = quote == '/' && language_.has(regex_literals) ? length_of_regex(rest, code) : 0;
    const std::size_t length = quote == '/' ? regex : length_of_character(rest);
    rest.remove_prefix(length);
    return length > 0;
  }
  if (quote != '"' && quote != '\'' && (quote != '`' || !language_.has(backticks))) return false;
  has_escapes_ = false;
  ends_with_line_ = false;
  if (quote == '"' && language_.has(raw_strings) && open_raw_string(rest, code)) {
    rest.remove_prefix(1);
    return true;
  }
  const bool is_triple = language_.has(triple_quotes) && rest.starts_with(std::string(3, quote));
  close_.assign(is_triple ? 3 : 1, quote);
  rest.remove_prefix(close_.size());
  // Go's backticks and a shell's single quotes have no escapes.
  const bool is_shell = language_.has(plain_headers) && language_.has(here_documents);
  has_escapes_ = quote == '`' ? language_.has(regex_literals) : quote == '"' || !is_shell;
  ends_with_line_ = !is_triple && quote != '`' && !language_.has(long_strings);
  return true;
}

void CodeLines::note_here_document(std::string_view rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of("<-~\\'\""), rest.size()));
  const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_word_byte));
  if (!word.empty() && word.front() >= 'A' && word.front() <= 'Z') last_of_here_document_ = word;
}

std::string CodeLines::mask(std::string_view text) {
  std::string code;
  for (std::string_view rest = text; !rest.empty();) {
    if (!close_.empty()) {
      skip_to_close(rest);
      continue;
    }
    const std::size_t plain = std::min(rest.find_first_of("/\"'`#-<\\"), rest.size());
    code += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest.empty()) break;
    if (open_comment(rest, code)) {
      code += ' ';
    } else if (open_string(rest, code)) {
      code += "\"\"";
    } else {
      if (language_.has(here_documents) && rest.starts_with("<<")) note_here_document(rest);
      // What follows a backslash starts nothing.
      const std::size_t length = rest.front() == '\\' && rest.size() > 1 ? 2 : 1;
      code += rest.front();
      rest.remove_prefix(length);
    }
  }
  if (ends_with_line_ && !without_margins(text).ends_with('\\')) close_.clear();
  return code;
}

}  // namespace stoa::git
