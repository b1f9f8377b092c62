// edlib tells quickly whether a text holds a near match, but names only the best ones, and a search must
// also weigh those that come second. They are listed by Ukkonen's diagonal method. In the table of distances
// between prefixes, values never fall along a diagonal, so it is enough to know the furthest row that each
// diagonal gets to with e errors. That follows from its neighbours' with e − 1, and a slide over equal
// characters. The cost is about N² slides for N errors.
//
// In a text that repeats itself, such as a table of zeros, nearly every start has a slide as long as the
// snippet. Once slides have cost many times the text, they become binary searches over polynomial hashes
// modulo 2⁶¹ − 1. The base is drawn at random, so two unequal strings of n characters agree with a chance
// of n / 2⁶¹.
#include "engine/match/edit_distance.hpp"

#include <edlib.h>

#include <algorithm>
#include <limits>
#include <random>
#include <string>

namespace stoa {
namespace {

/// edlib's time grows with the square of a snippet that does occur, so longer ones go without it.
constexpr std::size_t longest_edlib_snippet = 4096;

/// Returns the low byte of each character, since edlib compares bytes. Characters that come to share one can
/// only make a distance smaller.
std::string low_bytes(std::u32string_view characters) {
  std::string bytes(characters.size(), '\0');
  std::ranges::transform(characters, bytes.begin(),
                         [](char32_t code) { return static_cast<char>(code & 0xFF); });
  return bytes;
}

constexpr std::uint64_t modulus = (std::uint64_t{1} << 61) - 1;

std::uint64_t reduced(std::uint64_t sum) { return sum >= modulus ? sum - modulus : sum; }

/// Returns the product modulo 2⁶¹ − 1. As 2⁶¹ counts as 1 there, the high bits are added to the low ones.
std::uint64_t times(std::uint64_t one, std::uint64_t other) {
  const __uint128_t product = static_cast<__uint128_t>(one) * other;
  return reduced(static_cast<std::uint64_t>(product >> 61) + (static_cast<std::uint64_t>(product) & modulus));
}

}  // namespace

void NearPrefixFinder::take_hashes() {
  static const std::uint64_t base = [] {
    std::random_device chance;
    return std::uniform_int_distribution<std::uint64_t>(2, modulus - 2)(chance);
  }();
  const auto prefix_hashes = [](std::u32string_view characters) {
    std::vector<std::uint64_t> hashes = {0};
    hashes.reserve(characters.size() + 1);
    for (const char32_t code : characters) hashes.push_back(reduced(times(hashes.back(), base) + code));
    return hashes;
  };
  snippet_hashes_ = prefix_hashes(snippet_);
  text_hashes_ = prefix_hashes(text_);
  powers_ = {1};
  while (powers_.size() <= snippet_.size()) powers_.push_back(times(powers_.back(), base));
}

bool NearPrefixFinder::hashes_agree(std::size_t in_snippet, std::size_t in_text, std::size_t size) const {
  const auto hash = [&](const std::vector<std::uint64_t>& prefixes, std::size_t at) {
    return reduced(prefixes[at + size] + modulus - times(prefixes[at], powers_[size]));
  };
  return hash(snippet_hashes_, in_snippet) == hash(text_hashes_, in_text);
}

std::size_t NearPrefixFinder::agreement(std::size_t in_snippet, std::size_t in_text, std::size_t most) {
  // Most slides end within a few characters, so those are compared directly even once there are hashes.
  constexpr std::size_t short_slide = 16;
  constexpr std::size_t slides_per_hash = 32;
  const std::size_t plain = powers_.empty() ? most : std::min(most, short_slide);
  std::size_t size = 0;
  while (size < plain && snippet_[in_snippet + size] == text_[in_text + size]) ++size;
  if (powers_.empty()) {
    // Only long slides count towards taking hashes, as only those would gain from them.
    if (size > 4 * short_slide) compared_ += size;
    if (compared_ > slides_per_hash * (snippet_.size() + text_.size())) take_hashes();
    return size;
  }
  if (size < plain) return size;
  if (hashes_agree(in_snippet, in_text, most)) return most;
  for (std::size_t differs = most; differs - size > 1;) {
    const std::size_t middle = (size + differs) / 2;
    if (hashes_agree(in_snippet, in_text, middle)) {
      size = middle;
    } else {
      differs = middle;
    }
  }
  return size;
}

const std::vector<NearPrefix>& NearPrefixFinder::from(std::size_t start) {
  // This loses every comparison, and can have 1 added without overflow.
  constexpr std::ptrdiff_t no_row = std::numeric_limits<std::ptrdiff_t>::min() / 2;
  const auto rows = std::ssize(snippet_);
  const auto columns = static_cast<std::ptrdiff_t>(text_.size() - start);
  const auto band = static_cast<std::ptrdiff_t>(most_errors_);
  furthest_.assign(2 * band + 3, no_row);
  const auto furthest = furthest_.begin() + band + 1;  // Its index is the diagonal: the column less the row.
  furthest[0] = -1;

  found_.clear();
  for (std::ptrdiff_t errors = 0; errors <= band; ++errors) {
    std::ptrdiff_t left = no_row;
    for (std::ptrdiff_t diagonal = -errors; diagonal <= std::min(errors, columns); ++diagonal) {
      const std::ptrdiff_t before = furthest[diagonal];
      const std::ptrdiff_t last_row = std::min(rows, columns - diagonal);
      // One more error is a substitution on this diagonal, an insertion from the left one, or a deletion from
      // the right.
      std::ptrdiff_t row = std::min(last_row, std::max({before + 1, left, furthest[diagonal + 1] + 1}));
      row += static_cast<std::ptrdiff_t>(agreement(row, start + row + diagonal, last_row - row));
      if (row == rows && before < rows)
        found_.push_back({static_cast<std::size_t>(rows + diagonal), static_cast<std::uint32_t>(errors)});
      furthest[diagonal] = row;
      left = before;
    }
  }
  std::ranges::sort(found_, {}, &NearPrefix::size);
  return found_;
}

bool may_hold_near_match(std::u32string_view snippet, std::u32string_view text, std::uint32_t most_errors) {
  if (text.size() + most_errors < snippet.size()) return false;
  if (snippet.size() > longest_edlib_snippet) return true;
  const EdlibAlignResult result = edlibAlign(
      low_bytes(snippet).c_str(), static_cast<int>(snippet.size()), low_bytes(text).c_str(),
      static_cast<int>(text.size()),
      edlibNewAlignConfig(static_cast<int>(most_errors), EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, nullptr, 0));
  const bool ruled_out = result.status == EDLIB_STATUS_OK && result.editDistance < 0;
  edlibFreeAlignResult(result);
  return !ruled_out;
}

}  // namespace stoa
