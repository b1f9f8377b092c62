// edlib tells quickly whether a text holds a near stretch, but names only the best ones, and a search must
// also weigh those that come second. They are listed by Ukkonen's diagonal method. In the table of distances
// between prefixes, values never fall along a diagonal, so it is enough to know the furthest row that each
// diagonal reaches with e errors. That follows from its neighbours' with e − 1, and a slide over equal
// characters. The cost is about N² steps for N errors, and the snippet's length if the text is near.
#include "engine/match/edit_distance.hpp"

#include <edlib.h>

#include <algorithm>
#include <limits>
#include <string>

namespace stoa {
namespace {

/// edlib's time grows with the square of a snippet that does occur, so longer ones go without it.
constexpr std::size_t longest_edlib_snippet = 4096;

/// edlib compares bytes. Characters that come to share one can only make a distance smaller.
std::string low_bytes(std::u32string_view characters) {
  std::string bytes(characters.size(), '\0');
  std::ranges::transform(characters, bytes.begin(),
                         [](char32_t code) { return static_cast<char>(code & 0xFF); });
  return bytes;
}

}  // namespace

std::vector<NearPrefix> near_prefixes(std::u32string_view snippet, std::u32string_view text,
                                      std::uint32_t most_errors) {
  constexpr std::ptrdiff_t unreached = std::numeric_limits<std::ptrdiff_t>::min() / 2;
  const auto rows = std::ssize(snippet);
  const auto columns = std::ssize(text);
  const auto band = static_cast<std::ptrdiff_t>(most_errors);
  std::vector<std::ptrdiff_t> storage(2 * band + 3, unreached);
  const auto furthest = storage.begin() + band + 1;  // By diagonal, which is the column less the row.
  furthest[0] = -1;

  std::vector<NearPrefix> prefixes;
  for (std::ptrdiff_t errors = 0; errors <= band; ++errors) {
    std::ptrdiff_t left = unreached;
    for (std::ptrdiff_t diagonal = -errors; diagonal <= std::min(errors, columns); ++diagonal) {
      const std::ptrdiff_t before = furthest[diagonal];
      const std::ptrdiff_t last_row = std::min(rows, columns - diagonal);
      std::ptrdiff_t row = std::min(last_row, std::max({before + 1, left, furthest[diagonal + 1] + 1}));
      while (row < last_row && snippet[row] == text[row + diagonal]) ++row;
      if (row == rows && before < rows) {
        prefixes.push_back({static_cast<std::size_t>(rows + diagonal), static_cast<std::uint32_t>(errors)});
      }
      furthest[diagonal] = row;
      left = before;
    }
  }
  std::ranges::sort(prefixes, {}, &NearPrefix::size);
  return prefixes;
}

bool may_hold_near_stretch(std::u32string_view snippet, std::u32string_view text, std::uint32_t most_errors) {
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
