#pragma once

#include <cassert>
#include <cstdint>
#include <utility>
#include <vector>

namespace stoa {

/// Maps a node and the first symbol of an arc to that arc's number. Finding an arc is most of what growing a
/// tree costs, so the entries lie in one array, with linear probing, and a lookup is as a rule one cache
/// miss.
class ArcTable {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Returns the arc's number, or `none`.
  std::uint32_t find(std::uint32_t node, unsigned symbol) const {
    return entries_[index_for(node, symbol)].arc;
  }

  /// The node must not have an arc for this symbol yet.
  void add(std::uint32_t node, unsigned symbol, std::uint32_t arc) {
    assert(find(node, symbol) == none);
    ++used_;
    // Linear probing slows down sharply once the table is over three quarters full.
    if (4 * used_ > 3 * entries_.size()) grow();
    entries_[index_for(node, symbol)] = {node, symbol, arc};
  }

 private:
  struct Entry {
    std::uint32_t node = 0;
    unsigned symbol = 0;
    std::uint32_t arc = none;
  };

  /// Returns the index of the entry, or else of the empty one where it belongs.
  std::size_t index_for(std::uint32_t node, unsigned symbol) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    // A symbol takes nine bits, as there is one for the end of a string. The product's top bits are the best
    // mixed.
    for (std::size_t index = (std::uint64_t{node} << 9 | symbol) * golden_ratio >> (64 - bits_);;
         index = (index + 1) & (entries_.size() - 1)) {
      const Entry& entry = entries_[index];
      if (entry.arc == none || (entry.node == node && entry.symbol == symbol)) return index;
    }
  }

  void grow() {
    ++bits_;
    const std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(std::size_t{1} << bits_));
    for (const Entry& entry : old) {
      if (entry.arc != none) entries_[index_for(entry.node, entry.symbol)] = entry;
    }
  }

  int bits_ = 6;
  std::vector<Entry> entries_ = std::vector<Entry>(std::size_t{1} << bits_);
  std::size_t used_ = 0;
};

}  // namespace stoa
