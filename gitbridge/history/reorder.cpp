#include "gitbridge/history/reorder.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "base/sorting.hpp"
#include "gitbridge/history/date_queue.hpp"

namespace stoa::git {
namespace {

/// A commit that no tip reaches is not in the list, and has no floor.
using Floor = std::optional<std::int64_t>;

/// Works out one patch: first the floors that change, and then the order within each group that is affected.
class Reordering {
 public:
  Reordering(OrderKind kind, const FrozenOrder& frozen, const Graph& graph, const TipChanges& tips,
             std::size_t budget)
      : kind_(kind), frozen_(frozen), graph_(graph), tips_(tips), budget_(budget) {}

  std::optional<OrderPatch> run() && {
    update_floors();
    // The highest floor goes first, as a group's order depends on those of the groups before it.
    while (!groups_to_redo_.empty() && work_ <= budget_) {
      auto group = groups_to_redo_.extract(groups_to_redo_.begin());
      queue_again(group.key(), std::move(group.mapped()));
    }
    return work_ <= budget_ ? std::optional(std::move(patch_)) : std::nullopt;
  }

 private:
  // The budget counts commits that are looked at. Listing this many children, or scanning this many tips, is
  // charged like one of those.
  static constexpr std::size_t children_per_step = 4;
  static constexpr std::size_t tips_per_step = 4096;

  /// Says when a commit enters git's queue, so that an earlier time compares as less. Tips enter at the
  /// start, in their order. Any other commit enters when a child is taken, in the order of that child's
  /// parents.
  struct EntryTime {
    bool is_through_child = false;
    std::int64_t inverted_floor = 0;  ///< The child's floor, inverted as higher floors come first.
    std::size_t place = 0;            ///< It orders the children within a group, or else the tips.
    std::size_t parent_index = 0;     ///< Which of the child's parents the commit is.

    auto operator<=>(const EntryTime&) const = default;
  };

  /// Returns the commit's rank in the frozen list, or `unranked` if it is recent or was not reached then.
  std::uint32_t frozen_rank(CommitId commit) const {
    return raw(commit) < graph_.frozen().end() ? frozen_.ranks[graph_.preorder(commit)] : unranked;
  }

  /// Returns the floor at a frozen rank, from the last stored floor and the dates since.
  std::int64_t frozen_floor_at(std::uint32_t rank) const {
    std::int64_t floor = frozen_.floors[rank / FrozenOrder::floor_stride];
    for (const CommitId commit : frozen_.commits.slice(rank - rank % FrozenOrder::floor_stride, rank + 1))
      floor = std::min(floor, graph_.time(commit));
    return floor;
  }

  /// Returns the floor that update_floors() has given the commit, or else its frozen one.
  Floor floor_of(CommitId commit) {
    const auto [known, is_new] = floors_.try_emplace(commit);
    if (is_new && frozen_rank(commit) != unranked) known->second = frozen_floor_at(frozen_rank(commit));
    return known->second;
  }

  /// Returns the children that some tip reaches.
  std::vector<CommitId> listed_children(CommitId commit) {
    std::vector<CommitId> children = graph_.children(commit);
    work_ += 1 + children.size() / children_per_step;
    std::erase_if(children, [&](CommitId child) { return !floor_of(child); });
    return children;
  }

  /// Returns the floor that follows from the floors of the children, which must be final.
  Floor floor_by_children(CommitId commit) {
    // In date order a commit waits for its last child, which has the lowest floor. A walk takes it in with
    // its first, which has the highest.
    Floor waits;
    for (const CommitId child : listed_children(commit)) {
      const std::int64_t floor = *floor_of(child);
      if (!waits || (kind_ == OrderKind::date ? floor < *waits : floor > *waits)) waits = floor;
    }
    // A tip is in the queue from the start, unless date order makes it wait for a child.
    if (tips_.is_tip(commit) && (!waits || kind_ == OrderKind::walk)) waits = INT64_MAX;
    return waits ? Floor(std::min(*waits, graph_.time(commit))) : std::nullopt;
  }

  /// Corrects the floors, from the changed tips down for as long as they move, and notes the groups affected.
  void update_floors() {
    struct Pending {
      std::uint32_t level;
      CommitId commit;
      auto operator<=>(const Pending&) const = default;
    };
    // The highest level goes first, so that a commit comes after all its children.
    std::set<Pending, std::greater<>> open;
    for (const CommitId tip : tips_.changed()) open.insert({graph_.level(tip), tip});
    while (!open.empty() && work_ <= budget_) {
      const CommitId commit = open.begin()->commit;
      open.erase(open.begin());
      const Floor before = floor_of(commit);
      const Floor after = floor_by_children(commit);
      // Even if its floor stays, the commit may enter the queue at another time, which decides ties.
      if (before) groups_to_redo_.try_emplace(*before);
      if (before == after) continue;
      floors_[commit] = after;
      if (after) groups_to_redo_[*after].push_back(commit);
      for (const CommitId parent : graph_.parents(commit)) open.insert({graph_.level(parent), parent});
    }
  }

  /// Returns the first frozen rank whose floor fails a test, or the size of the list if none does. The test
  /// must pass for all dates above some limit, and fail for the others.
  template <class Test>
  std::uint32_t end_of_floors(Test passes) const {
    constexpr std::uint32_t stride = FrozenOrder::floor_stride;
    const std::uint32_t blocks = partition_point(
        0, frozen_.floors.size(), [&](std::uint32_t block) { return passes(frozen_.floors[block]); });
    if (blocks == 0) return 0;
    // The rank lies after the last stored floor that passes. From there, the first floor to fail is that of
    // the first commit whose own date fails.
    std::uint32_t rank = (blocks - 1) * stride + 1;
    while (rank < std::min(blocks * stride, frozen_.commits.size()) &&
           passes(graph_.time(frozen_.commits[rank])))
      ++rank;
    return rank;
  }

  /// Returns when a commit enters the queue if this child is the one that adds it.
  EntryTime entry_through(CommitId child, CommitId commit) {
    const auto placed = places_.find(child);
    const Slice<CommitId> parents = graph_.parents(child);
    // A child may name one parent twice. Date order adds it at the last mention, and a walk at the first.
    std::optional<std::size_t> parent_index;
    for (std::size_t next = 0; next < parents.size(); ++next) {
      if (parents[next] == commit && (!parent_index || kind_ == OrderKind::date)) parent_index = next;
    }
    // A group that was not queued again keeps its frozen order. Places are only compared within one group.
    return {.is_through_child = true,
            .inverted_floor = ~*floor_of(child),
            .place = placed != places_.end() ? placed->second : frozen_rank(child),
            .parent_index = parent_index.value_or(0)};
  }

  /// Returns when a commit enters the queue. It must be one that waits for no child in its own group.
  EntryTime entry_of(CommitId commit) {
    std::vector<EntryTime> entries;
    for (const CommitId child : listed_children(commit)) {
      if (floor_of(child) > floor_of(commit)) entries.push_back(entry_through(child, commit));
    }
    // In date order the last child adds it. In a walk the first does, unless it is a tip and so is there
    // already.
    if (!entries.empty() && kind_ == OrderKind::date) return std::ranges::max(entries);
    if (!entries.empty() && !tips_.is_tip(commit)) return std::ranges::min(entries);
    work_ += tips_.now().size() / tips_per_step;
    const auto tip = std::ranges::find(tips_.now(), commit);
    return {.is_through_child = false, .place = static_cast<std::size_t>(tip - tips_.now().begin())};
  }

  /// Returns how many children in its own group must be taken before a commit enters the queue.
  std::size_t children_awaited_by(CommitId commit) {
    std::size_t within = 0;
    bool has_earlier = tips_.is_tip(commit);
    for (const CommitId child : listed_children(commit)) {
      within += floor_of(child) == floor_of(commit) ? 1 : 0;
      has_earlier |= floor_of(child) > floor_of(commit);
    }
    if (kind_ == OrderKind::date) return within;
    // A walk needs only one child, and none if the commit was queued before its group began.
    return has_earlier ? 0 : 1;
  }

  /// Returns the commits of one group in git's order, by running git's queue on them alone.
  std::vector<CommitId> in_order(const std::vector<CommitId>& group) {
    if (group.size() < 2) return group;
    std::unordered_map<CommitId, std::size_t> awaited;
    struct Entry {
      EntryTime time;
      CommitId commit;
      auto operator<=>(const Entry&) const = default;
    };
    std::vector<Entry> first;
    for (const CommitId commit : group) {
      awaited[commit] = children_awaited_by(commit);
      if (awaited[commit] == 0) first.push_back({entry_of(commit), commit});
    }
    // These are in the queue when the group begins. They are pushed in the order in which git met them.
    std::ranges::sort(first);
    DateQueue queue;
    for (const Entry& entry : first) queue.push(entry.commit, graph_.time(entry.commit));
    std::vector<CommitId> order;
    while (!queue.empty()) {
      order.push_back(queue.pop());
      for (const CommitId parent : graph_.parents(order.back())) {
        const auto left = awaited.find(parent);
        if (left == awaited.end() || left->second == 0) continue;
        --left->second;
        if (left->second == 0) queue.push(parent, graph_.time(parent));
      }
    }
    if (order.size() != group.size()) throw_damaged("its commits are out of order");
    return order;
  }

  /// Orders the group with this floor anew, and adds the difference to the patch. `group` must hold the
  /// commits that have newly come to this floor. All higher floors must be done.
  void queue_again(std::int64_t floor, std::vector<CommitId> group) {
    const Interval ranks{end_of_floors([&](std::int64_t other) { return other > floor; }),
                         end_of_floors([&](std::int64_t other) { return other >= floor; })};
    work_ += ranks.size();
    if (work_ > budget_) return;
    for (const CommitId commit : frozen_.commits.slice(ranks.begin, ranks.end)) {
      // A commit stays in its frozen group unless update_floors() has moved it.
      const auto known = floors_.try_emplace(commit, floor).first;
      if (known->second == floor) group.push_back(commit);
    }
    group = in_order(group);
    const bool is_shuffled = patch_group(ranks, group);
    // The order of the children breaks ties among their parents, so a new order spreads to the parents'
    // groups.
    if (!is_shuffled) return;
    for (const CommitId commit : group) {
      for (const CommitId parent : graph_.parents(commit)) {
        if (const Floor later = floor_of(parent); later && *later < floor)
          groups_to_redo_.try_emplace(*later);
      }
    }
  }

  /// Extends the patch so that the group takes the place of some frozen ranks. Returns whether commits that
  /// were in those ranks before have changed their order among themselves.
  bool patch_group(Interval ranks, const std::vector<CommitId>& group) {
    // The patch so far lies wholly before these ranks, so it tells the group's first final rank.
    const auto first = static_cast<std::uint32_t>(ranks.begin - patch_.removed.size() + patch_.placed.size());
    std::uint32_t next = ranks.begin;
    bool is_shuffled = false;
    for (std::uint32_t index = 0; index < group.size(); ++index) {
      places_[group[index]] = index;
      const std::uint32_t rank = frozen_rank(group[index]);
      // Commits are kept for as long as their frozen ranks rise. The ranks that this skips are removed, and
      // every other commit is placed.
      if (rank >= next && rank < ranks.end) {
        for (; next < rank; ++next) patch_.removed.push_back(next);
        ++next;
      } else {
        is_shuffled |= ranks.contains(rank);
        patch_.placed.push_back({first + index, group[index]});
      }
    }
    for (; next < ranks.end; ++next) patch_.removed.push_back(next);
    return is_shuffled;
  }

  OrderKind kind_;
  const FrozenOrder& frozen_;
  const Graph& graph_;
  const TipChanges& tips_;
  std::size_t budget_;
  std::size_t work_ = 0;
  // These are the floors of the commits met so far.
  std::unordered_map<CommitId, Floor> floors_;
  // Each commit of a group that was queued again has its index in that group here.
  std::unordered_map<CommitId, std::uint32_t> places_;
  // These groups must still be queued again. Each is listed by its floor, with the commits that it gains.
  std::map<std::int64_t, std::vector<CommitId>, std::greater<>> groups_to_redo_;
  OrderPatch patch_;
};

std::vector<bool> set_of(std::span<const CommitId> members, std::uint32_t commits) {
  std::vector<bool> is_member(commits);
  for (const CommitId commit : members) is_member[raw(commit)] = true;
  return is_member;
}

}  // namespace

TipChanges::TipChanges(std::span<const CommitId> frozen, std::span<const CommitId> now, std::uint32_t commits)
    : now_(now), is_tip_(set_of(now, commits)) {
  std::vector<bool> keeps_place = set_of(frozen, commits);
  const auto change = [&](CommitId commit) {
    changed_.push_back(commit);
    keeps_place[raw(commit)] = false;
  };
  for (const CommitId tip : frozen) {
    if (!is_tip_[raw(tip)]) change(tip);
  }
  const auto next_kept = [&](auto from) {
    return std::find_if(from, frozen.end(), [&](CommitId tip) { return keeps_place[raw(tip)]; });
  };
  // The two lists are walked side by side, and a tip that is out of step counts as changed. Calling too many
  // changed only costs work.
  auto old = next_kept(frozen.begin());
  for (const CommitId tip : now) {
    if (keeps_place[raw(tip)] && *old != tip && *next_kept(old + 1) == tip) {
      // One old tip has moved towards the end. Blaming that one spares all the tips that now pass it.
      change(*old);
      old = next_kept(old);
    }
    if (keeps_place[raw(tip)] && *old == tip) {
      old = next_kept(old + 1);
    } else {
      change(tip);
    }
  }
  sort_distinct(changed_);
}

std::optional<OrderPatch> reorder(OrderKind kind, const FrozenOrder& frozen, const Graph& graph,
                                  const TipChanges& tips, std::size_t budget) {
  return Reordering(kind, frozen, graph, tips, budget).run();
}

}  // namespace stoa::git
