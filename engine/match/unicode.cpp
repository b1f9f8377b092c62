// utf8proc holds full case folding, which may give several characters (ß becomes ss), and only forwards. Two
// characters are the same by simple folding just when their full foldings are equal, so grouping the
// characters by their full folding yields the simple one, in both directions.
#include "engine/match/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/match/utf8.hpp"

namespace stoa {
namespace {

/// The blocks in which characters have case. The ideographs and syllables between them are most of Unicode.
constexpr std::array<std::pair<char32_t, char32_t>, 5> cased_blocks{
    {{0, 0x3000}, {0xA600, 0xAC00}, {0xFB00, 0x12000}, {0x16A00, 0x17000}, {0x1D400, 0x1F000}}};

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
  for (const auto& [begin, end] : cased_blocks) {
    for (char32_t code = begin; code < end; ++code) {
      if (utf8proc_get_property(static_cast<utf8proc_int32_t>(code))->casefold_seqindex == UINT16_MAX)
        continue;
      foldings.push_back({full_folding(code), code});
    }
  }
  std::sort(foldings.begin(), foldings.end());
  return foldings;
}

/// The characters that folding changes into `to`, in rising order.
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
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

bool is_between_characters(std::string_view text, std::size_t at) {
  if (at == text.size()) return true;
  std::size_t start = at;
  while (start > 0 && at - start < 3 && utf8::is_continuation(text[start])) --start;
  return start == at || start + utf8::decode(text, start).size <= at;
}

bool may_begin_word(std::string_view text, std::size_t begin) {
  return begin == 0 || !is_word_character(utf8::decode_before(text, begin).code);
}

bool is_whole_word(std::string_view text, std::size_t begin, std::size_t end) {
  return may_begin_word(text, begin) &&
         (end == text.size() || text[end - 1] == '\n' || !is_word_character(utf8::decode(text, end).code));
}

}  // namespace stoa
