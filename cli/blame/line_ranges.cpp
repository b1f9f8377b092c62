#include "cli/blame/line_ranges.hpp"

#include <regex.h>

#include <algorithm>
#include <charconv>

#include <stoa/error.hpp>

#include "cli/output/figures.hpp"
#include "gitbridge/outline/definitions.hpp"

namespace stoa::cli {
namespace {

/// A POSIX basic expression, which is what git takes here.
class BasicExpression {
 public:
  explicit BasicExpression(const std::string& pattern) {
    if (regcomp(&compiled_, pattern.c_str(), REG_NEWLINE | REG_NOSUB) != 0)
      throw Error(ErrorCode::usage, "-L has a bad expression: " + pattern);
  }
  BasicExpression(const BasicExpression&) = delete;
  BasicExpression& operator=(const BasicExpression&) = delete;
  ~BasicExpression() { regfree(&compiled_); }

  bool is_in(std::string_view line) const {
    return regexec(&compiled_, std::string(line).c_str(), 0, nullptr, 0) == 0;
  }

 private:
  regex_t compiled_{};
};

/// Reads one range. Its lines count from 1, and 0 stands for an end that is left out.
class RangeReader {
 public:
  /// An expression is looked for from the line `from` on, unless a ^ comes before it.
  RangeReader(const std::string& range, const git::FileLines& file, std::string_view path, std::uint32_t from)
      : range_(range), rest_(range), file_(file), path_(path), from_(take('^') ? 1 : from) {}

  git::Interval read() {
    if (take(':')) return function();
    std::uint32_t first = rest_.starts_with('/') ? line_matching(from_) : number();
    std::uint32_t last = take(',') ? end_after(first) : 0;
    if (!rest_.empty()) refuse("is none of FIRST,LAST, FIRST,+N, /REGEX/ and :FUNCTION");
    if (last != 0 && first > last) std::swap(first, last);
    if (first > file_.size() || (file_.size() == 0 && last > 0))
      refuse("lies beyond the file, which has only " + counted(file_.size(), "line"));
    return {std::max(first, 1U) - 1, last == 0 ? file_.size() : std::min(last, file_.size())};
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw Error(ErrorCode::usage, "-L " + range_ + ' ' + reason);
  }

  bool take(char sign) {
    const bool has_it = rest_.starts_with(sign);
    rest_.remove_prefix(has_it ? 1 : 0);
    return has_it;
  }

  std::uint32_t number() {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (end != rest_.data() && value == 0) refuse("has no such line; lines count from 1");
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  std::uint32_t end_after(std::uint32_t first) {
    if (rest_.starts_with('/')) return line_matching(first + 1);
    const bool goes_down = take('+');
    if (!goes_down && !take('-')) return number();
    const std::uint32_t count = number();
    if (count == 0) refuse("needs a number after its sign");
    first = std::max(first, 1U);
    return goes_down ? first + std::min(count - 1, file_.size()) : first - std::min(first - 1, count - 1);
  }

  std::uint32_t line_matching(std::uint32_t from) {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '/') end += rest_[end] == '\\' ? 2 : 1;
    if (end >= rest_.size()) refuse("lacks the slash that ends its expression");
    const BasicExpression expression{std::string(rest_.substr(1, end - 1))};
    rest_.remove_prefix(end + 1);
    for (std::uint32_t line = from; line <= file_.size(); ++line) {
      if (expression.is_in(file_.line(line - 1))) return line;
    }
    refuse("matches no line from " + std::to_string(from) + " on");
  }

  /// A function of that very name comes before one whose first line merely matches.
  git::Interval function() {
    const git::Language* language = git::language_of(path_, file_);
    if (language == nullptr) refuse("needs a file in a known language; name the lines, as in -L FIRST,LAST");
    const git::Outline outline(file_, *language);
    for (const git::Definition& definition : outline.named(rest_)) {
      if (definition.lines.begin + 1 >= from_) return definition.lines;
    }
    const BasicExpression expression{std::string(rest_)};
    for (const git::Definition& definition : outline.all()) {
      if (definition.lines.begin + 1 >= from_ && expression.is_in(file_.line(definition.lines.begin)))
        return definition.lines;
    }
    refuse("matches no function from line " + std::to_string(from_) +
           " on; name the lines, as in -L FIRST,LAST");
  }

  const std::string& range_;
  std::string_view rest_;
  const git::FileLines& file_;
  std::string_view path_;
  std::uint32_t from_;
};

}  // namespace

git::Intervals lines_in_ranges(const Words& ranges, const git::FileLines& file, std::string_view path) {
  std::vector<git::Interval> lines;
  for (const std::string& range : ranges)
    lines.push_back(RangeReader(range, file, path, lines.empty() ? 1 : lines.back().end + 1).read());
  if (ranges.empty()) lines.push_back({0, file.size()});
  return git::union_of(std::move(lines));
}

}  // namespace stoa::cli
