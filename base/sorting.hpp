#pragma once

#include <algorithm>
#include <functional>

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

}  // namespace stoa
