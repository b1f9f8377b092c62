#include "engine/segment/sorted_text.hpp"

#include <divsufsort.h>

#include <algorithm>
#include <cassert>
#include <new>
#include <unordered_map>
#include <utility>

namespace stoa {

SortedText::SortedText(std::string text) : reversed(std::move(text)), lengths(reversed.size() + 1) {
  assert(reversed.size() < INT32_MAX);
  std::ranges::reverse(reversed);
  const auto size = static_cast<std::uint32_t>(reversed.size());
  if (size > 0 && divsufsort(reinterpret_cast<const sauchar_t*>(reversed.data()),
                             reinterpret_cast<saidx_t*>(&lengths[1]), static_cast<saidx_t>(size)) != 0) {
    throw std::bad_alloc();
  }
  // A suffix of the reversed text is a prefix of the text, whose length follows from the suffix's start.
  for (std::size_t slot = 1; slot < lengths.size(); ++slot) lengths[slot] = size - lengths[slot];
}

std::vector<std::uint32_t> SortedText::slots_of(std::span<const std::uint32_t> prefixes) const {
  if (prefixes.empty()) return {};
  std::vector<bool> is_wanted(lengths.size());
  for (const std::uint32_t length : prefixes) is_wanted.at(length) = true;
  std::unordered_map<std::uint32_t, std::uint32_t> found;
  for (std::uint32_t slot = 0; slot < lengths.size(); ++slot) {
    if (is_wanted[lengths[slot]]) found[lengths[slot]] = slot;
  }
  std::vector<std::uint32_t> slots;
  slots.reserve(prefixes.size());
  for (const std::uint32_t length : prefixes) slots.push_back(found[length]);
  return slots;
}

std::uint32_t SortedText::count(std::uint32_t slot, Offset depth) const {
  const auto end_of_each = [&](std::uint32_t length) { return end_of_prefix(length, depth); };
  const std::string_view end = end_of(slot, depth);
  return static_cast<std::uint32_t>(std::ranges::upper_bound(lengths, end, {}, end_of_each) -
                                    std::ranges::lower_bound(lengths, end, {}, end_of_each));
}

}  // namespace stoa
