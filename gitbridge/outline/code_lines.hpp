// The lines of a file without their comments and without the text of their strings, so that each bracket that
// is left counts. `puts("}");  // }` becomes `puts("");`.
#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "gitbridge/diff/file_lines.hpp"
#include "gitbridge/outline/language.hpp"

namespace stoa::git {

/// It reads on as it is asked. The file and the language must outlive it.
class CodeLines {
 public:
  /// The line `first` is taken to start outside any comment or string. No line before it may be asked for.
  CodeLines(const FileLines& file, const Language& language, std::uint32_t first)
      : file_(file), language_(language), first_(first) {}

  const Language& language() const { return language_; }
  bool has(std::uint32_t number) const { return file_.has(number); }
  /// Returns what is left of a line, without white space at its ends. The view lives as long as this.
  std::string_view code(std::uint32_t number) { return line(number).code; }
  unsigned indentation(std::uint32_t number) const { return indentation_of(file_.line(number)); }
  /// Returns whether a line starts within a string or a comment.
  bool goes_on(std::uint32_t number) { return line(number).goes_on; }

 private:
  struct Line {
    std::string code;
    bool goes_on = false;
  };

  const Line& line(std::uint32_t number);
  std::string mask(std::string_view text);
  /// These take a comment, a string or a mark off the start of the rest of a line. They return false if none
  /// starts there. `code` is what is left of the line before it.
  bool open_comment(std::string_view& rest, std::string_view before);
  bool open_string(std::string_view& rest, std::string_view code);
  bool open_raw_string(std::string_view& rest, std::string_view code);
  void note_here_document(std::string_view rest);
  void skip_to_close(std::string_view& rest);

  const FileLines& file_;
  const Language& language_;
  std::uint32_t first_;
  std::deque<Line> lines_;
  // While a comment or a string is open, this ends it.
  std::string close_;
  bool has_escapes_ = false;
  bool ends_with_line_ = false;
  std::string last_of_here_document_;
};

}  // namespace stoa::git
