#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

/// The prefixes of a text in the order of a SuffixArray's slots: sorted as read backwards. It takes five
/// bytes of memory for each byte. A prefix is named by its length.
struct SortedText {
  explicit SortedText(std::string text);

  /// Returns the slots of the prefixes with these lengths. It takes one pass over all slots.
  std::vector<std::uint32_t> slots_of(std::span<const std::uint32_t> prefixes) const;
  /// Returns the last bytes of a slot's prefix, at most `depth` of them, in reverse.
  std::string_view end_of(std::uint32_t slot, Offset depth) const {
    return end_of_prefix(lengths[slot], depth);
  }
  /// Returns how many prefixes end in the same `depth` bytes as that of the slot.
  std::uint32_t count(std::uint32_t slot, Offset depth) const;

  std::string reversed;
  std::vector<std::uint32_t> lengths;  ///< It has the length of each slot's prefix. Slot 0 has the empty one.

 private:
  std::string_view end_of_prefix(std::uint32_t length, Offset depth) const {
    return std::string_view(reversed).substr(reversed.size() - length, depth);
  }
};

}  // namespace stoa
