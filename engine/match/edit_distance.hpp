#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace stoa {

/// A start of a text that is near a snippet.
struct NearPrefix {
  std::size_t size = 0;
  std::uint32_t errors = 0;  ///< Its edit distance from the snippet.
};

/// Every prefix of `text` within `most_errors` insertions, deletions and substitutions of `snippet`, shortest
/// first. The snippet must be longer than `most_errors`.
std::vector<NearPrefix> near_prefixes(std::u32string_view snippet, std::u32string_view text,
                                      std::uint32_t most_errors);

/// False only if no stretch of `text` is within `most_errors` of `snippet`. Far quicker than asking
/// near_prefixes() at every start.
bool may_hold_near_stretch(std::u32string_view snippet, std::u32string_view text, std::uint32_t most_errors);

}  // namespace stoa
