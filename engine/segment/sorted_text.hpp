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

  /// The slots of some prefixes, in one pass over all slots.
  std::vector<std::uint32_t> slots_of(std::span<const std::uint32_t> prefixes) const;
  /// The last bytes of a slot's prefix, at most `depth`, in reverse.
  std::string_view end_of(std::uint32_t slot, Offset depth) const {
    return end_of_prefix(lengths[slot], depth);
  }
  /// How many prefixes end in the same `depth` bytes as that of a slot.
  std::uint32_t count(std::uint32_t slot, Offset depth) const;

  std::string reversed;
  std::vector<std::uint32_t> lengths;  ///< By slot. Slot 0 has the empty prefix.

 private:
  std::string_view end_of_prefix(std::uint32_t length, Offset depth) const {
    return std::string_view(reversed).substr(reversed.size() - length, depth);
  }
};

}  // namespace stoa
