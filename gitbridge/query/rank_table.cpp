#include "gitbridge/query/rank_table.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stoa::git {

RankTable::RankTable(std::vector<std::uint32_t> ranks)
    : ranks_(std::move(ranks)),
      newest_(ranks_.size() / block + 1, Selection::unselected),
      past_oldest_(newest_.size()) {
  selected_before_.reserve(ranks_.size() + 1);
  for (std::size_t preorder = 0; preorder < ranks_.size(); ++preorder) {
    selected_before_.push_back(selected_before_.back() + (ranks_[preorder] != Selection::unselected ? 1 : 0));
    newest_[preorder / block] = std::min(newest_[preorder / block], ranks_[preorder]);
    past_oldest_[preorder / block] = std::max(past_oldest_[preorder / block], ranks_[preorder] + 1);
  }
}

std::uint32_t RankTable::newest(Interval preorders) const {
  assert(preorders.begin <= preorders.end && preorders.end <= ranks_.size());
  std::uint32_t rank = Selection::unselected;
  for (std::uint32_t preorder = preorders.begin; preorder < preorders.end;) {
    const bool whole_block = preorder % block == 0 && preorders.end - preorder >= block;
    rank = std::min(rank, whole_block ? newest_[preorder / block] : ranks_[preorder]);
    preorder += whole_block ? block : 1;
  }
  return rank;
}

std::optional<std::uint32_t> RankTable::oldest(Interval preorders) const {
  assert(preorders.begin <= preorders.end && preorders.end <= ranks_.size());
  std::uint32_t past = 0;
  for (std::uint32_t preorder = preorders.begin; preorder < preorders.end;) {
    const bool whole_block = preorder % block == 0 && preorders.end - preorder >= block;
    past = std::max(past, whole_block ? past_oldest_[preorder / block] : ranks_[preorder] + 1);
    preorder += whole_block ? block : 1;
  }
  return past == 0 ? std::nullopt : std::optional(past - 1);
}

}  // namespace stoa::git
