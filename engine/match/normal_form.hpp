// Ignoring a difference means erasing it from both the snippet and the text, and then comparing bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/matcher.hpp>

namespace stoa {

/// Says which differences are erased.
struct NormalForm {
  bool fold_case = false;
  bool plain_line_breaks = false;  ///< CRLF becomes LF.
  bool squeeze_space = false;      ///< White space goes, but for one space between two word characters.
};

/// A text in a normal form, with the way back. It borrows the source, and copies it only if it must change.
class NormalText {
 public:
  NormalText(std::string_view source, NormalForm form);
  NormalText(const NormalText&) = delete;
  NormalText& operator=(const NormalText&) = delete;

  std::string_view text() const { return text_; }

  /// Returns the part of the source that became the bytes from `begin` to `end`, without any white space that
  /// was dropped around it. If case is folded, neither may lie inside a character.
  Match in_source(std::size_t begin, std::size_t end) const;

 private:
  /// A position where the text and its source get out of step.
  struct Shift {
    Offset in_text = 0;
    Offset source_end = 0;    ///< What comes before the position ends here in the source.
    Offset source_begin = 0;  ///< What comes after it begins here.
  };

  void drop_carriage_returns(std::string_view source);
  void rewrite(std::string_view source, NormalForm form);
  void note_shift(std::size_t source_end, std::size_t source_begin);
  Shift shift_at(std::size_t at) const;

  std::string_view text_;
  std::string changed_;
  std::vector<Shift> shifts_;
};

/// Returns a copy of `source` in the normal form.
std::string in_normal_form(std::string_view source, NormalForm form);

/// Returns what a text must contain if its normal form contains these characters.
Prefilter prefilter_for(std::u32string_view normal, NormalForm form);

}  // namespace stoa
