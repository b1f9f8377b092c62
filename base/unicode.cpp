// utf8proc holds full case folding, which may give several characters (ß becomes ss), and only forwards. Two
// characters are the same by simple folding just when their full foldings are equal, so grouping the
// characters by their full folding yields the simple one, in both directions.
#include "base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/utf8.hpp"

namespace stoa {
namespace {

struct CodeBlock {
  char32_t first;
  char32_t last;
};

/// The blocks in which characters have case. The ideographs and syllables between them are most of Unicode.
constexpr std::array<CodeBlock, 5> cased_blocks{
    {{0, 0x2FFF}, {0xA600, 0xABFF}, {0xFB00, 0x11FFF}, {0x16A00, 0x16FFF}, {0x1D400, 0x1EFFF}}};

/// The blocks of the unspaced scripts: Thai, Lao and Tibetan; Myanmar; Hangul; Khmer; the Tai scripts; and
/// the blocks of China, Japan and Korea.
constexpr std::array<CodeBlock, 16> unspaced_blocks{{{0x0E00, 0x0FFF},
                                                     {0x1000, 0x109F},
                                                     {0x1100, 0x11FF},
                                                     {0x1780, 0x17FF},
                                                     {0x1950, 0x19FF},
                                                     {0x1A20, 0x1AAF},
                                                     {0x3005, 0x31FF},
                                                     {0x3400, 0xA4CF},
                                                     {0xA960, 0xA97F},
                                                     {0xA9E0, 0xA9FF},
                                                     {0xAA60, 0xAADF},
                                                     {0xAC00, 0xD7FF},
                                                     {0xF900, 0xFAFF},
                                                     {0xFF66, 0xFFDC},
                                                     {0x1AFF0, 0x1B16F},
                                                     {0x20000, 0x3FFFF}}};

/// Returns whether `outer`, which stands next to a match, belongs to the same word as `inner`, which lies in
/// it.
bool continues_word(char32_t outer, char32_t inner) {
  return is_word_character(outer) && is_unspaced(outer) == is_unspaced(inner);
}

using FullFolding = std::array<utf8proc_int32_t, 4>;

FullFolding full_folding(char32_t code) {
  FullFolding folding{};
  utf8proc_decompose_char(static_cast<utf8proc_int32_t>(code), folding.data(), folding.size(),
                          UTF8PROC_CASEFOLD, nullptr);
  return folding;
}

struct Folding {
  FullFolding to;
  char32_t from;

  auto operator<=>(const Folding&) const = default;
};

std::vector<Folding> list_foldings() {
  std::vector<Folding> foldings;
  for (const auto& [first, last] : cased_blocks) {
    for (char32_t code = first; code <= last; ++code) {
      if (utf8proc_get_property(static_cast<utf8proc_int32_t>(code))->casefold_seqindex == UINT16_MAX)
        continue;
      foldings.push_back({full_folding(code), code});
    }
  }
  std::sort(foldings.begin(), foldings.end());
  return foldings;
}

/// Returns the characters that folding changes into `to`, in rising order.
std::span<const Folding> folded_into(const FullFolding& to) {
  static const std::vector<Folding> foldings = list_foldings();
  return {std::ranges::lower_bound(foldings, to, {}, &Folding::to),
          std::ranges::upper_bound(foldings, to, {}, &Folding::to)};
}

}  // namespace

std::u32string case_variants(char32_t code) {
  if (code >= utf8::first_stray) return {code};
  const FullFolding to = full_folding(code);
  std::u32string variants;
  // A folding of one character is itself a variant, and the table lists only the characters that change.
  if (to[1] == 0) variants += static_cast<char32_t>(to[0]);
  for (const Folding& folding : folded_into(to)) variants += folding.from;
  std::ranges::sort(variants);
  return variants;
}

char32_t fold_case(char32_t code) {
  if (code < 0x80) return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
  if (code >= utf8::first_stray) return code;
  const FullFolding to = full_folding(code);
  return to[1] == 0 ? static_cast<char32_t>(to[0]) : folded_into(to).front().from;
}

bool is_word_character(char32_t code) {
  if (code < 0x80)
    return code == '_' || (code >= '0' && code <= '9') || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
  if (code >= utf8::first_stray) return true;
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  // utf8proc numbers the letters, the marks and the decimal digits in a row.
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

// The letter is taken apart first, as the new accent may belong before one that it has.
std::optional<char32_t> compose(char32_t letter, char32_t accent) {
  if (!is_accent(accent)) return std::nullopt;
  const std::string both = utf8::encode(letter) + utf8::encode(accent);
  std::array<utf8proc_int32_t, 16> codes{};
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  const utf8proc_ssize_t parts = utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(both.data()),
                                                    std::ssize(both), codes.data(), codes.size(), options);
  if (parts < 0 || parts > std::ssize(codes) || utf8proc_normalize_utf32(codes.data(), parts, options) != 1)
    return std::nullopt;
  return static_cast<char32_t>(codes[0]);
}

bool is_between_characters(std::string_view text, std::size_t at) {
  if (at == text.size()) return true;
  std::size_t start = at;
  while (start > 0 && at - start < 3 && utf8::is_continuation(text[start])) --start;
  return start == at || start + utf8::decode(text, start).size <= at;
}

bool is_unspaced(char32_t code) {
  return code >= unspaced_blocks.front().first &&
         std::ranges::any_of(unspaced_blocks,
                             [&](const auto& block) { return code >= block.first && code <= block.last; });
}

bool is_capital(char32_t code) {
  if (code >= utf8::first_stray) return false;
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LT;
}

std::string unspaced_ranges() {
  std::string ranges;
  for (const auto& [first, last] : unspaced_blocks) ranges += utf8::encode(first) + '-' + utf8::encode(last);
  return ranges;
}

bool follows_word(std::string_view text, std::size_t begin) {
  return begin > 0 && is_word_character(utf8::decode_before(text, begin).code);
}

bool may_begin_word(std::string_view text, std::size_t begin) {
  const char32_t inner = begin < text.size() ? utf8::decode(text, begin).code : 0;
  return begin == 0 || !continues_word(utf8::decode_before(text, begin).code, inner);
}

bool is_whole_word(std::string_view text, std::size_t begin, std::size_t end) {
  return may_begin_word(text, begin) &&
         (end == text.size() || text[end - 1] == '\n' ||
          !continues_word(utf8::decode(text, end).code, utf8::decode_before(text, end).code));
}

}  // namespace stoa
