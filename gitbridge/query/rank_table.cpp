#include "gitbridge/query/rank_table.hpp"

#include <algorithm>
#include <utility>

namespace stoa::git {

RankTable::RankTable(std::vector<std::uint32_t> ranks)
    : ranks_(std::move(ranks)),
      newest_(ranks_.size() / block + 1, Selection::unselected),
      past_oldest_(newest_.size()) {
  selected_before_.reserve(ranks_.size() + 1);
  for (std::size_t place = 0; place < ranks_.size(); ++place) {
    selected_before_.push_back(selected_before_.back() + (ranks_[place] != Selection::unselected ? 1 : 0));
    newest_[place / block] = std::min(newest_[place / block], ranks_[place]);
    past_oldest_[place / block] = std::max(past_oldest_[place / block], ranks_[place] + 1);
  }
}

std::uint32_t RankTable::newest(Interval places) const {
  std::uint32_t rank = Selection::unselected;
  for (std::uint32_t place = places.begin; place < places.end;) {
    const bool whole_block = place % block == 0 && places.end - place >= block;
    rank = std::min(rank, whole_block ? newest_[place / block] : ranks_[place]);
    place += whole_block ? block : 1;
  }
  return rank;
}

std::optional<std::uint32_t> RankTable::oldest(Interval places) const {
  std::uint32_t past = 0;
  for (std::uint32_t place = places.begin; place < places.end;) {
    const bool whole_block = place % block == 0 && places.end - place >= block;
    past = std::max(past, whole_block ? past_oldest_[place / block] : ranks_[place] + 1);
    place += whole_block ? block : 1;
  }
  return past == 0 ? std::nullopt : std::optional(past - 1);
}

}  // namespace stoa::git
