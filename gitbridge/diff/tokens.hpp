// How alike two lines are, in any language: by their words, the parts of their words, and their punctuation.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace stoa::git {

class Tokens {
 public:
  Tokens() = default;
  /// Only the start of a very long line is read.
  explicit Tokens(std::string_view line);
  /// Puts those of several lines together.
  explicit Tokens(std::span<const Tokens* const> lines);

  /// Returns what all of them weigh together. A part of a word weighs 1.
  float weight() const { return weight_; }
  /// Adds the tokens of another line.
  void add(const Tokens& other);

  friend float weight_in_common(const Tokens& one, const Tokens& other);

 private:
  struct Token {
    std::uint32_t hash;
    float weight;
  };

  void add_word(std::string_view word);
  void push(std::uint32_t hash, float weight);

  std::vector<Token> sorted_;
  float weight_ = 0;
};

/// Returns the share of their weight that two lines have in common, from 0 to 1. Two without tokens are
/// alike.
inline float share_in_common(const Tokens& one, const Tokens& other) {
  const float all = one.weight() + other.weight();
  return all > 0 ? 2 * weight_in_common(one, other) / all : 1;
}

/// Any byte beyond ASCII counts.
inline bool is_word_byte(char byte) {
  return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_' ||
         (byte & 0x80) != 0;
}

/// Returns a line without the white space at its ends.
std::string_view without_margins(std::string_view line);
/// Returns how many columns of white space a line starts with.
unsigned indentation_of(std::string_view line);
/// Returns whether a line only names another file or package, as an import does in most languages.
bool is_import(std::string_view line);

/// Returns whether a word steers the flow of a program in common languages, as `if` and `return` do.
bool is_control_word(std::string_view word);
bool starts_with_control_word(std::string_view line);

/// A line's subject is the word before its first bracket, assignment or end of a statement. It may have
/// none.
struct Subject {
  std::string_view word;
  bool is_assigned = false;
};
Subject subject_of(std::string_view line);

/// Returns a hash of a line without its white space or a byte-order mark. That of a blank line is
/// `blank_key`.
std::uint64_t key_without_space(std::string_view line);
constexpr std::uint64_t blank_key = 1;

}  // namespace stoa::git
