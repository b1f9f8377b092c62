// A list of commits in one of git's orders, newest first. A commit's *rank* is its index in the list.
//
// The list of the frozen layer is stored once. What has changed since is a *patch*: the frozen ranks that are
// taken out, and the commits that are put in, with their final ranks. All other commits keep their order, so
// a frozen rank becomes a final one by two binary searches, and a range tree over the frozen ranks still
// finds the newest and the oldest commit in a range of preorder numbers.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/graph.hpp"
#include "gitbridge/history/range_tree.hpp"

namespace stoa::git {

/// The rank of a commit that is not in the list.
constexpr std::uint32_t unranked = RangeTree::absent;

struct FrozenOrder {
  /// The oldest date so far is stored at every rank that is a multiple of this.
  static constexpr std::uint32_t floor_stride = 16;

  static void write(const std::vector<CommitId>& commits, const CommitGraph& graph,
                    const std::function<std::uint32_t(CommitId)>& preorder_of, CheckedFileWriter& file);

  FrozenOrder() = default;
  explicit FrozenOrder(SectionReader& sections);

  Column<CommitId> commits;
  RangeTree ranks;  ///< By preorder number.
  Column<std::int64_t> floors;
};

struct OrderPatch {
  struct Placed {
    std::uint32_t rank = 0;
    CommitId commit{};
  };

  void write(const FrozenOrder& frozen, const Graph& graph, CheckedFileWriter& file) const;

  std::vector<std::uint32_t> removed;  ///< Frozen ranks, sorted.
  std::vector<Placed> placed;          ///< By rank.
};

/// Safe to read from several threads. Copies are cheap.
class Order {
 public:
  Order() = default;
  /// Reads a patch.
  Order(const FrozenOrder& frozen, SectionReader& sections);
  /// Of any distinct commits, in memory. It takes a step for each commit of the graph.
  Order(const std::vector<CommitId>& commits, const Graph& graph);

  std::uint32_t size() const { return frozen_.commits.size() - removed_.size() + placed_.size(); }
  CommitId commit(std::uint32_t rank) const;
  std::vector<CommitId> all() const;

  /// These speak of the listed commits among some preorder numbers.
  std::uint32_t rank_at(std::uint32_t preorder) const;
  std::uint32_t count(Interval preorders) const;
  /// The smallest rank, or `unranked`.
  std::uint32_t newest(Interval preorders) const;
  std::uint32_t newest(const Intervals& preorders) const;
  std::optional<std::uint32_t> oldest(Interval preorders) const;
  std::optional<std::uint32_t> oldest(const Intervals& preorders) const {
    std::optional<std::uint32_t> rank;
    for (const Interval some : preorders) rank = std::max(rank, oldest(some));
    return rank;
  }
  /// Bit k is set if one of them lies in the k-th 64th of the list, oldest first.
  std::uint64_t timeline(const Intervals& preorders) const;

 private:
  struct Bound {
    std::uint32_t rank;
    bool is_listed;
  };

  bool is_removed(std::uint32_t frozen_rank) const;
  /// Of one that is removed, that of the next.
  std::uint32_t final_rank(std::uint32_t frozen_rank) const;
  /// Searches the frozen ranks and then those of the patch. `inspect` gets the bounds of a node as final
  /// ranks, and whether each is that of a listed commit.
  template <class Inspect>
  void search(Interval preorders, Inspect inspect) const;

  std::shared_ptr<const CheckedFile> own_file_;
  FrozenOrder frozen_;
  Column<std::uint32_t> removed_;
  Column<std::uint32_t> removed_preorders_;  // Sorted.
  Column<OrderPatch::Placed> placed_;
  Column<std::uint32_t> placed_preorders_;  // Sorted.
  RangeTree placed_ranks_;                  // In that order.
  std::uint32_t patched_ranks_ = 0;         // The patch lies before this frozen rank.
};

}  // namespace stoa::git
