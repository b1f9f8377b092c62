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

/// One order of the commits that the refs reached when the frozen layer was written.
struct FrozenOrder {
  /// A commit's *floor* is the oldest date in the list up to it (see reorder.hpp). It is stored only for the
  /// ranks that are multiples of this. Any other follows from at most this many dates.
  static constexpr std::uint32_t floor_stride = 16;

  /// Adds the sections that the constructor reads. `commits` is the list, and `graph` must hold all commits.
  static void write(const std::vector<CommitId>& commits, const CommitGraph& graph,
                    const std::function<std::uint32_t(CommitId)>& preorder_of, CheckedFileWriter& file);

  FrozenOrder() = default;
  explicit FrozenOrder(SectionReader& sections);

  Column<CommitId> commits;  ///< They are indexed by rank.
  RangeTree ranks;           ///< They are indexed by preorder number, and may be `unranked`.
  Column<std::int64_t> floors;
};

/// Says how the order of today differs from a frozen one. A commit that moves is both removed and placed.
struct OrderPatch {
  struct Placed {
    std::uint32_t rank = 0;
    CommitId commit{};
  };

  /// Adds the sections that an Order reads. `graph` must have both layers.
  void write(const FrozenOrder& frozen, const Graph& graph, CheckedFileWriter& file) const;

  std::vector<std::uint32_t> removed;  ///< These are frozen ranks, sorted.
  std::vector<Placed> placed;          ///< These have their final ranks, and are sorted by them.
};

/// A frozen order with its patch applied. Several threads may read it at once, and copies are cheap.
class Order {
 public:
  Order() = default;
  /// Reads the patch that OrderPatch::write() made for `frozen`. The files of both must outlive the order.
  Order(const FrozenOrder& frozen, SectionReader& sections);
  /// Makes an order of any distinct commits, in memory. It takes a step for each commit of the graph.
  Order(const std::vector<CommitId>& commits, const Graph& graph);

  std::uint32_t size() const { return frozen_.commits.size() - removed_.size() + placed_.size(); }
  /// Returns the commit with a rank, which must be below size().
  CommitId commit(std::uint32_t rank) const;
  /// Returns the whole list, newest first.
  std::vector<CommitId> all() const;

  /// Returns the rank of the commit with a preorder number, or `unranked` if it is not in the list.
  std::uint32_t rank_at(std::uint32_t preorder) const;
  /// Returns how many of these commits are in the list.
  std::uint32_t count(Interval preorders) const;
  /// These return the smallest rank among the commits, or `unranked` if none is in the list.
  std::uint32_t newest(Interval preorders) const;
  std::uint32_t newest(const Intervals& preorders) const;
  /// These return the largest rank among the commits, or nothing if none is in the list.
  std::optional<std::uint32_t> oldest(Interval preorders) const;
  std::optional<std::uint32_t> oldest(const Intervals& preorders) const {
    std::optional<std::uint32_t> rank;
    for (const Interval some : preorders) rank = std::max(rank, oldest(some));
    return rank;
  }
  /// Returns a word whose bit k is set if one of the commits lies in the k-th 64th of the list, oldest first.
  std::uint64_t timeline(const Intervals& preorders) const;

 private:
  /// A lower or upper bound on the final ranks in a block of a range tree.
  struct Bound {
    std::uint32_t rank;
    bool is_listed;  ///< A commit of the block has this very rank. It is false if the patch removed that one.
  };

  bool is_removed(std::uint32_t frozen_rank) const;
  /// Returns the rank that a frozen one becomes. For one that is removed, returns that of the next that
  /// stays.
  std::uint32_t final_rank(std::uint32_t frozen_rank) const;
  /// Searches the ranks of these commits as RangeTree::search() does, first those that the patch places and
  /// then the frozen ones. `inspect` gets the lower and the upper Bound of a block, and returns whether to
  /// open it.
  template <class Inspect>
  void search(Interval preorders, Inspect inspect) const;

  std::shared_ptr<const CheckedFile> own_file_;  // It holds the bytes of an order that was made in memory.
  FrozenOrder frozen_;
  Column<std::uint32_t> removed_;
  Column<std::uint32_t> removed_preorders_;  // The preorder numbers of the removed commits, sorted.
  Column<OrderPatch::Placed> placed_;
  Column<std::uint32_t> placed_preorders_;  // The preorder numbers of the placed commits, sorted.
  RangeTree placed_ranks_;                  // The rank that belongs to each of those.
  std::uint32_t patched_ranks_ = 0;         // The patch removes and places nothing past this frozen rank.
};

}  // namespace stoa::git
