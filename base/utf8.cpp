// Validation needs no state. Whether a byte is in its place depends only on itself and the three bytes before
// it, so a block is checked by one loop without branches, which the compiler turns into vector instructions.
// A cheaper loop first lets blocks of plain ASCII through.
#include "base/utf8.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace stoa::utf8 {
namespace {

using Byte = unsigned char;

constexpr std::size_t block_size = 128;
constexpr std::size_t look_back = 3;

/// Returns whether a byte in the block cannot follow those before it. It reads `look_back` bytes before the
/// block.
[[gnu::always_inline]] inline bool block_has_fault(const Byte* block) {
  const Byte* const back_1 = block - 1;
  const Byte* const back_2 = block - 2;
  const Byte* const back_3 = block - 3;
  Byte bits = 0;
  for (std::size_t k = 0; k < block_size; ++k) bits |= block[k];
  if ((bits | *back_1 | *back_2 | *back_3) < 0x80) return false;

  const auto bit = [](bool value) { return static_cast<Byte>(value); };
  Byte faults = 0;
  for (std::size_t k = 0; k < block_size; ++k) {
    const Byte byte = block[k];
    const Byte last = back_1[k];
    const Byte must_continue = bit(last >= 0xC0) | bit(back_2[k] >= 0xE0) | bit(back_3[k] >= 0xF0);
    const Byte overlong = bit((byte & 0xFE) == 0xC0) | (bit(last == 0xE0) & bit(byte < 0xA0)) |
                          (bit(last == 0xF0) & bit(byte < 0x90));
    const Byte surrogate = bit(last == 0xED) & bit(byte >= 0xA0);
    const Byte too_high = bit(byte >= 0xF5) | (bit(last == 0xF4) & bit(byte >= 0x90));
    faults |= (must_continue ^ bit((byte & 0xC0) == 0x80)) | overlong | surrogate | too_high;
  }
  return faults != 0;
}

/// Does the same for the first or last block of a text, which is padded with NULs.
bool edge_has_fault(std::string_view text, std::size_t at) {
  std::array<Byte, look_back + block_size> padded{};
  const std::size_t before = std::min(at, look_back);
  const std::string_view bytes = text.substr(at - before, before + block_size);
  std::copy(bytes.begin(), bytes.end(), padded.begin() + (look_back - before));
  return block_has_fault(padded.data() + look_back);
}

[[gnu::always_inline]] inline bool has_fault(std::string_view text) {
  if (edge_has_fault(text, 0)) return true;
  if (text.size() < block_size) return false;
  std::size_t at = block_size;
  for (; at + block_size <= text.size(); at += block_size) {
    if (block_has_fault(reinterpret_cast<const Byte*>(text.data()) + at)) return true;
  }
  return edge_has_fault(text, at);
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] bool has_fault_by_avx2(std::string_view text) { return has_fault(text); }
#endif

}  // namespace

Character decode_beyond_ascii(std::string_view text, std::size_t at) {
  const auto first = static_cast<Byte>(text[at]);
  const Character stray{first_stray + first, 1};
  // Below C2 a byte continues a character or starts an overlong one, and above F4 it starts a code past
  // U+10FFFF.
  if (first < 0xC2 || first > 0xF4) return stray;
  const std::uint32_t size = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (text.size() - at < size) return stray;

  char32_t code = first & (0x7FU >> size);
  for (std::size_t k = 1; k < size; ++k) {
    if (!is_continuation(text[at + k])) return stray;
    code = code << 6 | (static_cast<Byte>(text[at + k]) & 0x3FU);
  }
  const char32_t lowest = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
  if (code < lowest || code >= first_stray || (code >= 0xD800 && code < 0xE000)) return stray;
  return {code, size};
}

Character decode_before(std::string_view text, std::size_t end) {
  std::size_t start = end - 1;
  while (start > 0 && end - start < 4 && is_continuation(text[start])) --start;
  const Character found = decode(text.substr(0, end), start);
  return start + found.size == end ? found : decode(text.substr(0, end), end - 1);
}

std::u32string decode_all(std::string_view text) {
  std::u32string codes;
  for (std::size_t at = 0; at < text.size();) {
    const Character next = decode(text, at);
    codes += next.code;
    at += next.size;
  }
  return codes;
}

void append(std::string& text, char32_t code) {
  if (code < 0x80 || code >= first_stray) {
    text += static_cast<char>(code & 0xFF);
    return;
  }
  const unsigned size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  // The first byte starts with as many ones as the character has bytes.
  text += static_cast<char>(0xF00U >> size | code >> (6 * (size - 1)));
  for (unsigned left = size - 1; left > 0; --left) {
    text += static_cast<char>(0x80 | (code >> (6 * (left - 1)) & 0x3F));
  }
}

std::string encode(char32_t code) {
  std::string text;
  append(text, code);
  return text;
}

std::size_t ascii_prefix(std::string_view text) {
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, text.data() + at, sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  while (at < text.size() && static_cast<Byte>(text[at]) < 0x80) ++at;
  return at;
}

bool is_valid(std::string_view text) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return !has_fault_by_avx2(text);
#endif
  return !has_fault(text);
}

std::string replace_invalid(std::string_view text) {
  if (is_valid(text)) return std::string(text);
  std::string valid;
  for (std::size_t at = 0; at < text.size();) {
    const Character next = decode(text, at);
    append(valid, next.valid() ? next.code : replacement);
    at += next.size;
  }
  return valid;
}

}  // namespace stoa::utf8
