#include "gitbridge/diff/tokens.hpp"

#include <algorithm>
#include <string>

#include "base/bytes.hpp"
#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t longest_read = 1000;
/// A whole word counts besides its parts. So does each letter of a script without spaces.
constexpr float word_weight = 0.5F;
constexpr float sign_weight = 0.3F;

bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }
bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// Returns whether a new part of a word starts here. readHTTPHeader2 has four parts.
bool starts_part(std::string_view word, std::size_t at) {
  const char before = word[at - 1];
  if (is_digit(before) != is_digit(word[at])) return true;
  return is_upper(word[at]) && (!is_upper(before) || (at + 1 < word.size() && is_lower(word[at + 1])));
}

/// This is FNV-1a, on the letters in lower case.
std::uint32_t hash_in_any_case(std::string_view part) {
  std::uint32_t hash = 2166136261;
  for (const char byte : part)
    hash = (hash ^ static_cast<unsigned char>(is_upper(byte) ? byte - 'A' + 'a' : byte)) * 16777619;
  return hash;
}

}  // namespace

Tokens::Tokens(std::string_view line) {
  line = line.substr(0, longest_read);
  sorted_.reserve(line.size() / 2 + 4);
  std::size_t word = 0;
  for (std::size_t at = 0; at < line.size();) {
    if (is_word_byte(line[at]) && static_cast<signed char>(line[at]) > 0) {
      ++at;
      continue;
    }
    const utf8::Character next = utf8::decode(line, at);
    const bool is_letter = next.size == 1 ? is_word_byte(line[at]) : is_word_character(next.code);
    at += next.size;
    if (is_letter && (next.size == 1 || !is_unspaced(next.code))) continue;
    add_word(line.substr(word, at - next.size - word));
    word = at;
    if (!is_space(next.code)) push(next.code, is_letter ? word_weight : sign_weight);
  }
  add_word(line.substr(word));
  radix_sort(sorted_, &Token::hash);
}

Tokens::Tokens(std::span<const Tokens* const> lines) {
  for (const Tokens* line : lines) {
    sorted_.insert(sorted_.end(), line->sorted_.begin(), line->sorted_.end());
    weight_ += line->weight_;
  }
  radix_sort(sorted_, &Token::hash);
}

void Tokens::push(std::uint32_t hash, float weight) {
  sorted_.push_back({hash, weight});
  weight_ += weight;
}

void Tokens::add_word(std::string_view word) {
  if (word.empty()) return;
  for (std::size_t start = 0, at = 0; at <= word.size(); ++at) {
    const bool is_gap = at == word.size() || word[at] == '_';
    if (!is_gap && (at == start || !starts_part(word, at))) continue;
    if (at > start) push(hash_in_any_case(word.substr(start, at - start)), 1);
    start = is_gap ? at + 1 : at;
  }
  push(static_cast<std::uint32_t>(hash_of(word)), word_weight);
}

void Tokens::add(const Tokens& other) {
  const auto own = std::ssize(sorted_);
  sorted_.insert(sorted_.end(), other.sorted_.begin(), other.sorted_.end());
  std::ranges::inplace_merge(sorted_, sorted_.begin() + own, {}, &Token::hash);
  weight_ += other.weight_;
}

float weight_in_common(const Tokens& one, const Tokens& other) {
  float weight = 0;
  // The comparisons cannot be predicted, so they are added and multiplied where they might be branched on.
  for (auto left = one.sorted_.begin(), right = other.sorted_.begin();
       left != one.sorted_.end() && right != other.sorted_.end();) {
    const std::uint32_t own = left->hash;
    const std::uint32_t others = right->hash;
    weight += left->weight * static_cast<float>(own == others);
    left += static_cast<int>(own <= others);
    right += static_cast<int>(others <= own);
  }
  return weight;
}

std::string_view without_margins(std::string_view line) {
  const auto is_blank = [](char byte) { return static_cast<unsigned char>(byte) <= ' '; };
  while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  return line;
}

unsigned indentation_of(std::string_view line) {
  constexpr unsigned tab_size = 8;
  unsigned columns = 0;
  for (const char byte : line) {
    if (byte != ' ' && byte != '\t') break;
    columns += byte == ' ' ? 1 : tab_size - columns % tab_size;
  }
  return columns;
}

bool is_import(std::string_view line) {
  line = without_margins(line);
  for (const std::string_view start :
       {"import ", "#include", "#import", "use ", "using ", "package ", "require "}) {
    if (line.starts_with(start)) return true;
  }
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  return (line.starts_with("from ") && has(" import ")) || has("= require(");
}

bool is_control_word(std::string_view word) {
  return lists_word(
      " assert await case catch defer do elif else elseif elsif except for foreach if new return sizeof "
      "switch "
      "synchronized throw try unless until using when while with yield ",
      word);
}

bool starts_with_control_word(std::string_view line) {
  const auto* const begin = std::ranges::find_if(line, is_word_byte);
  return is_control_word({begin, std::find_if_not(begin, line.end(), is_word_byte)});
}

Subject subject_of(std::string_view line) {
  const std::size_t stop = line.find_first_of("(=;{");
  if (stop == std::string_view::npos) return {};
  std::size_t end = stop;
  while (end > 0 && !is_word_byte(line[end - 1])) --end;
  std::size_t begin = end;
  while (begin > 0 && is_word_byte(line[begin - 1])) --begin;
  return {line.substr(begin, end - begin),
          line[stop] == '=' && !line.substr(stop).starts_with("==") && !line.substr(0, stop).ends_with('!')};
}

std::uint64_t key_without_space(std::string_view line) {
  thread_local std::string visible;
  visible.resize(std::max(visible.size(), line.size()));
  const std::size_t size = copy_visible(utf8::without_mark(line), visible.data());
  // The bit keeps the hash apart from blank_key, and from 0, which stands for a key that is not known yet.
  return size == 0 ? blank_key : hash_of(std::string_view(visible).substr(0, size)) | 2;
}

}  // namespace stoa::git
