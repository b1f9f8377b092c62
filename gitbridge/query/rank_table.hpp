#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/query/selection.hpp"

namespace stoa::git {

/// Answers questions about the selected commits in any range of preorder numbers.
class RankTable {
 public:
  /// The rank at every preorder number.
  explicit RankTable(std::vector<std::uint32_t> ranks);

  std::uint32_t count(Interval preorders) const {
    return selected_before_[preorders.end] - selected_before_[preorders.begin];
  }
  /// The smallest rank, or Selection::unselected.
  std::uint32_t newest(Interval preorders) const;
  std::optional<std::uint32_t> oldest(Interval preorders) const;

 private:
  static constexpr std::uint32_t block = 128;

  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> selected_before_ = {0};
  std::vector<std::uint32_t> newest_;  // Of each block.
  std::vector<std::uint32_t>
      past_oldest_;  // Its rank plus one, so that an unselected commit wraps round to 0.
};

}  // namespace stoa::git
