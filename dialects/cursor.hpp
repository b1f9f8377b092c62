#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/utf8.hpp"

namespace stoa {

/// A position in the source of an expression, which the reader of each dialect moves forward. It borrows the
/// source, and never moves past its end.
class SourceCursor {
 public:
  explicit SourceCursor(std::string_view source) : rest_(source) {}

  std::string_view rest() const { return rest_; }
  bool at_end() const { return rest_.empty(); }
  bool next_is(std::string_view text) const { return rest_.starts_with(text); }

  /// Returns whether the byte that lies `ahead` bytes further on is one of `bytes`.
  bool next_is_one_of(std::string_view bytes, std::size_t ahead = 0) const {
    return ahead < rest_.size() && bytes.find(rest_[ahead]) != std::string_view::npos;
  }

  /// Returns what has been read since this cursor stood where `earlier` does.
  std::string_view since(SourceCursor earlier) const {
    return earlier.rest_.substr(0, earlier.rest_.size() - rest_.size());
  }

  void skip(std::size_t bytes) { rest_.remove_prefix(std::min(bytes, rest_.size())); }

  /// Moves past the next `end`, or to the end of the source if there is none.
  void skip_past(std::string_view end) { skip(std::min(rest_.find(end), rest_.size()) + end.size()); }

  /// Moves past `text` if it comes next, and returns whether it did.
  bool take(std::string_view text) {
    if (!next_is(text)) return false;
    skip(text.size());
    return true;
  }

  /// Moves past all of `bytes` that come next, in any order, and returns them.
  std::string_view take_any_of(std::string_view bytes) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(bytes));
    skip(taken.size());
    return taken;
  }

  /// Moves past the next character and returns it, or returns 0 at the end.
  char32_t take_character() {
    if (at_end()) return 0;
    const utf8::Character next = utf8::decode(rest_);
    skip(next.size);
    return next.code;
  }

  /// Moves past a number and returns it. Stays and returns nothing if none comes next, or it is too large.
  std::optional<std::uint32_t> take_number(int base, std::size_t most_digits = SIZE_MAX) {
    std::uint32_t number = 0;
    const std::string_view digits = rest_.substr(0, most_digits);
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number, base);
    if (error != std::errc()) return std::nullopt;
    skip(static_cast<std::size_t>(end - digits.data()));
    return number;
  }

 private:
  std::string_view rest_;
};

}  // namespace stoa
