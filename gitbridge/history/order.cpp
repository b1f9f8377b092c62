#include "gitbridge/history/order.hpp"

#include <algorithm>
#include <bit>

namespace stoa::git {
namespace {

/// Returns the indexes of those elements whose values lie in an interval.
Interval indexes_in(const Column<std::uint32_t>& sorted, Interval values) {
  const std::uint32_t begin = sorted.lower_bound(values.begin);
  return {begin, std::max(begin, sorted.lower_bound(values.end))};
}

/// Maps the ranks of a list to the 64 bits of a timeline, the oldest commit to bit 0.
class TimeScale {
 public:
  /// The list must not be empty.
  explicit TimeScale(std::uint64_t commits) : commits_(commits), bit_per_rank_((bits << 32) / commits) {}

  /// Returns the bits of the ranks from `newest` to `oldest`, both included. With fewer commits than bits,
  /// each commit fills several.
  std::uint64_t between(std::uint32_t newest, std::uint32_t oldest) const {
    const std::uint64_t first = start_of(age_of(oldest));
    const std::uint64_t last = commits_ < bits ? start_of(age_of(newest) + 1) - 1 : start_of(age_of(newest));
    return (UINT64_MAX << first) & (UINT64_MAX >> (bits - 1 - last));
  }

 private:
  static constexpr std::uint64_t bits = 64;

  /// Returns how many commits are older. A Bound can lie past the end of the list, and then counts as the
  /// last.
  std::uint64_t age_of(std::uint32_t rank) const {
    return commits_ - 1 - std::min<std::uint64_t>(rank, commits_ - 1);
  }
  /// Returns the first bit of the commit that has this many older ones.
  std::uint64_t start_of(std::uint64_t age) const {
    return commits_ < bits ? age * bits / commits_ : age * bit_per_rank_ >> 32;
  }

  std::uint64_t commits_;
  std::uint64_t bit_per_rank_;  // It has 32 bits after the point, which spares each look-up a division.
};

}  // namespace

void FrozenOrder::write(const std::vector<CommitId>& commits, const CommitGraph& graph,
                        const std::function<std::uint32_t(CommitId)>& preorder_of, CheckedFileWriter& file) {
  std::vector<std::uint32_t> ranks(graph.size(), unranked);
  std::vector<std::int64_t> floors;
  std::int64_t floor = INT64_MAX;
  for (std::uint32_t rank = 0; rank < commits.size(); ++rank) {
    ranks[preorder_of(commits[rank])] = rank;
    floor = std::min(floor, graph.time(commits[rank]));
    if (rank % floor_stride == 0) floors.push_back(floor);
  }
  file.add(commits);
  RangeTree::write(ranks, file);
  file.add(floors);
}

FrozenOrder::FrozenOrder(SectionReader& sections)
    : commits(sections.next()), ranks(sections), floors(sections.next()) {
  if (commits.size() > ranks.size()) throw_damaged("the tables of commits differ in size");
}

void OrderPatch::write(const FrozenOrder& frozen, const Graph& graph, CheckedFileWriter& file) const {
  std::vector<std::uint32_t> preorders;
  for (const std::uint32_t rank : removed) preorders.push_back(graph.preorder(frozen.commits[rank]));
  std::ranges::sort(preorders);
  file.add(removed);
  file.add(preorders);

  struct Ranked {
    std::uint32_t preorder;
    std::uint32_t rank;
  };
  std::vector<Ranked> by_preorder;
  for (const Placed one : placed) by_preorder.push_back({graph.preorder(one.commit), one.rank});
  std::ranges::sort(by_preorder, {}, &Ranked::preorder);
  preorders.clear();
  std::vector<std::uint32_t> ranks;
  for (const auto& [preorder, rank] : by_preorder) {
    preorders.push_back(preorder);
    ranks.push_back(rank);
  }
  file.add(placed);
  file.add(preorders);
  RangeTree::write(ranks, file);
}

Order::Order(const FrozenOrder& frozen, SectionReader& sections)
    : frozen_(frozen),
      removed_(sections.next()),
      removed_preorders_(sections.next()),
      placed_(sections.next()),
      placed_preorders_(sections.next()),
      placed_ranks_(sections) {
  if (removed_.size() > frozen.commits.size()) throw_damaged("a patch does not fit its order");
  if (removed_.size() > 0) patched_ranks_ = removed_[removed_.size() - 1] + 1;
  // A frozen rank exceeds the final one at the same place by at most the number of removals.
  if (placed_.size() > 0)
    patched_ranks_ = std::max(patched_ranks_, placed_[placed_.size() - 1].rank + removed_.size());
}

Order::Order(const std::vector<CommitId>& commits, const Graph& graph) {
  std::vector<std::uint32_t> by_id(graph.size(), unranked);
  for (std::uint32_t rank = 0; rank < commits.size(); ++rank) {
    if (raw(commits[rank]) >= by_id.size()) throw_damaged("a commit is unknown");
    by_id[raw(commits[rank])] = rank;
  }
  // Going by id reads the stored numbers in order, which spares misses of the cache.
  std::vector<std::uint32_t> ranks(graph.size(), unranked);
  for (std::uint32_t id = 0; id < by_id.size(); ++id) {
    if (by_id[id] != unranked) ranks[graph.preorder(CommitId{id})] = by_id[id];
  }
  CheckedFileWriter file;
  file.add(commits);
  RangeTree::write(ranks, file);
  // The section of floors stays empty, as this order is never patched.
  file.add(std::string_view());
  own_file_ = std::make_shared<const CheckedFile>(std::move(file).finish());
  SectionReader sections(*own_file_);
  frozen_ = FrozenOrder(sections);
}

bool Order::is_removed(std::uint32_t frozen_rank) const {
  return frozen_rank < patched_ranks_ && indexes_in(removed_, {frozen_rank, frozen_rank + 1}).size() > 0;
}

std::uint32_t Order::final_rank(std::uint32_t frozen_rank) const {
  // A patch mostly concerns the newest commits. All that lie past it just shift by the same amount.
  if (frozen_rank >= patched_ranks_) return frozen_rank - removed_.size() + placed_.size();
  const std::uint32_t kept_before = frozen_rank - removed_.lower_bound(frozen_rank);
  // A placed commit's rank less its index is the number of kept commits before it. That tells which of the
  // placed ones come before this.
  return kept_before + partition_point(0, placed_.size(), [&](std::uint32_t index) {
           return placed_[index].rank - index <= kept_before;
         });
}

CommitId Order::commit(std::uint32_t rank) const {
  // This undoes final_rank(), and has the same short cut past the patch.
  if (rank + removed_.size() >= patched_ranks_ + placed_.size())
    return frozen_.commits[rank + removed_.size() - placed_.size()];
  const std::uint32_t placed_before = placed_.lower_bound(rank, &OrderPatch::Placed::rank);
  if (placed_before < placed_.size() && placed_[placed_before].rank == rank)
    return placed_[placed_before].commit;
  const std::uint32_t kept_before = rank - placed_before;
  // A removed rank less its index is the number of kept commits before it.
  return frozen_.commits[kept_before + partition_point(0, removed_.size(), [&](std::uint32_t index) {
                           return removed_[index] - index <= kept_before;
                         })];
}

std::vector<CommitId> Order::all() const {
  std::vector<CommitId> commits(size());
  for (std::uint32_t rank = 0; rank < size(); ++rank) commits[rank] = commit(rank);
  return commits;
}

std::uint32_t Order::rank_at(std::uint32_t preorder) const {
  const std::uint32_t frozen_rank = preorder < frozen_.ranks.size() ? frozen_.ranks[preorder] : unranked;
  if (frozen_rank != unranked && !is_removed(frozen_rank)) return final_rank(frozen_rank);
  const Interval placed = indexes_in(placed_preorders_, {preorder, preorder + 1});
  return placed.size() > 0 ? placed_ranks_[placed.begin] : unranked;
}

std::uint32_t Order::count(Interval preorders) const {
  std::uint32_t frozen = 0;
  frozen_.ranks.search(preorders, [&](RangeTree::Node node, Interval) {
    frozen += node.count;
    return false;
  });
  return frozen - indexes_in(removed_preorders_, preorders).size() +
         indexes_in(placed_preorders_, preorders).size();
}

template <class Inspect>
void Order::search(Interval preorders, Inspect inspect) const {
  placed_ranks_.search(indexes_in(placed_preorders_, preorders), [&](RangeTree::Node node, Interval) {
    return inspect(Bound{.rank = node.least, .is_listed = true}, Bound{.rank = node.most, .is_listed = true});
  });
  frozen_.ranks.search(preorders, [&](RangeTree::Node node, Interval) {
    return inspect(Bound{final_rank(node.least), !is_removed(node.least)},
                   Bound{final_rank(node.most), !is_removed(node.most)});
  });
}

std::uint32_t Order::newest(Interval preorders) const {
  std::uint32_t best = unranked;
  search(preorders, [&](Bound least, Bound /*most*/) {
    if (least.is_listed) best = std::min(best, least.rank);
    // A block need be opened only if the patch removed its newest commit, and another might beat the best.
    return least.rank < best;
  });
  return best;
}

std::uint32_t Order::newest(const Intervals& preorders) const {
  std::uint32_t best = unranked;
  for (const Interval interval : preorders) best = std::min(best, newest(interval));
  return best;
}

std::optional<std::uint32_t> Order::oldest(Interval preorders) const {
  std::optional<std::uint32_t> best;
  search(preorders, [&](Bound /*least*/, Bound most) {
    if (most.is_listed) best = std::max(best, std::optional(most.rank));
    return most.rank > best;
  });
  return best;
}

std::uint64_t Order::timeline(const Intervals& preorders) const {
  if (size() == 0) return 0;
  const TimeScale scale(size());
  std::uint64_t bits = 0;
  for (const Interval interval : preorders) {
    search(interval, [&](Bound least, Bound most) {
      if (least.is_listed) bits |= scale.between(least.rank, least.rank);
      if (most.is_listed) bits |= scale.between(most.rank, most.rank);
      // A block is opened only if it might set a bit that is still clear.
      return (scale.between(least.rank, most.rank) & ~bits) != 0;
    });
  }
  return bits;
}

}  // namespace stoa::git
