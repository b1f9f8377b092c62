#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace re2 {
class RE2;
}

namespace stoa {

/// A match of a regular expression, as offsets in the text that was searched.
struct Bounds {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool empty() const { return begin == end; }
};

/// Says whether a match may hold an LF.
enum class Lines { one, many };

/// An expression that RE2 has compiled. It may be used from several threads at once.
class Expression {
 public:
  /// Throws Error (bad_pattern or limit).
  explicit Expression(const std::string& source, Lines lines = Lines::one);
  Expression(Expression&&) noexcept;
  Expression& operator=(Expression&&) noexcept;
  ~Expression();

  /// Returns whether RE2 knows the expression's syntax. It may still be too large.
  static bool is_valid(const std::string& source);

  /// Returns the leftmost match from `from` on. With a `group` of 1, returns what the first group matched; no
  /// higher one may be asked for.
  std::optional<Bounds> find(std::string_view text, std::size_t from, int group = 0) const;
  /// Does the same for a match that starts at `from`.
  std::optional<Bounds> find_at(std::string_view text, std::size_t from, int group = 0) const;

 private:
  enum class Start { at_or_after, exactly_at };

  std::optional<Bounds> search(std::string_view text, std::size_t from, Start start, int group) const;

  std::unique_ptr<re2::RE2> program_;
};

/// Finds the matches of an expression that are whole words. The edges are built into the expression, not
/// checked afterwards, so that `foo|foobar` finds "foobar". It may be used from several threads at once.
class WordFinder {
 public:
  WordFinder(std::string source, Lines lines);

  /// Returns whether a text needs find_among_scripts().
  static bool has_unspaced_script(std::string_view text);

  /// Returns the leftmost whole word from `from` on. The text must have no unspaced script.
  std::optional<Bounds> find(std::string_view text, std::size_t from) const;
  /// Does the same for any text. Where two scripts meet, the edge depends on both sides, which RE2 cannot
  /// ask. So each start is tried with each kind of character after the match.
  std::optional<Bounds> find_among_scripts(std::string_view text, std::size_t from) const;

 private:
  std::string source_;
  Lines lines_;
  Expression word_here_;
  Expression next_word_;
  mutable std::once_flag compiled_;
  // These are the expression alone, before a character of an unspaced script, and before any other.
  mutable std::vector<Expression> for_scripts_;
};

}  // namespace stoa
