#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace stoa {

/// Keeps the first of each group of neighbours with equal keys.
template <class Items, class Key = std::identity>
void erase_repeats(Items& items, Key key = {}) {
  const auto same = [&](const auto& one, const auto& other) {
    return std::invoke(key, one) == std::invoke(key, other);
  };
  items.erase(std::unique(items.begin(), items.end(), same), items.end());
}

/// Sorts the items, and keeps one of each group of equal ones.
template <class Items>
void sort_distinct(Items& items) {
  std::sort(items.begin(), items.end());
  erase_repeats(items);
}

/// Sorts items by a key of 32 bits, and keeps those with equal keys in their order. For thousands of items it
/// is several times as quick as comparing them, as it takes one pass for each byte in which their keys
/// differ.
template <class Item, class Key>
void radix_sort(std::vector<Item>& items, Key key) {
  const auto key_of = [&](const Item& item) { return static_cast<std::uint32_t>(std::invoke(key, item)); };
  // With this few, moving each item to its place costs less than counting.
  constexpr std::size_t few = 48;
  if (items.size() <= few) {
    for (auto item = items.begin(); item != items.end(); ++item) {
      Item moved = std::move(*item);
      auto place = item;
      for (; place != items.begin() && key_of(moved) < key_of(place[-1]); --place)
        *place = std::move(place[-1]);
      *place = std::move(moved);
    }
    return;
  }
  std::uint32_t differing = 0;
  for (const Item& item : items) differing |= key_of(item) ^ key_of(items.front());
  std::vector<Item> sorted(items.size());
  for (unsigned shift = 0; shift < 32; shift += 8) {
    if ((differing >> shift & UINT8_MAX) == 0) continue;
    std::array<std::size_t, UINT8_MAX + 1> places{};
    for (const Item& item : items) ++places[key_of(item) >> shift & UINT8_MAX];
    std::size_t before = 0;
    for (std::size_t& place : places) place = std::exchange(before, before + place);
    for (Item& item : items) {
      std::size_t& place = places[key_of(item) >> shift & UINT8_MAX];
      sorted[place] = std::move(item);
      ++place;
    }
    items.swap(sorted);
  }
}

}  // namespace stoa
