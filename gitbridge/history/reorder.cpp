#include "gitbridge/history/reorder.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "base/sorting.hpp"
#include "gitbridge/history/date_queue.hpp"

namespace stoa::git {
namespace {

/// Nothing for a commit that no tip reaches.
using Floor = std::optional<std::int64_t>;

class Reordering {
 public:
  Reordering(OrderKind kind, const FrozenOrder& frozen, const Graph& graph, const TipChanges& tips,
             std::size_t budget)
      : kind_(kind), frozen_(frozen), graph_(graph), tips_(tips), budget_(budget) {}

  std::optional<OrderPatch> run() && {
    update_floors();
    while (!groups_to_redo_.empty() && work_ <= budget_) {
      auto group = groups_to_redo_.extract(groups_to_redo_.begin());
      queue_again(group.key(), std::move(group.mapped()));
    }
    return work_ <= budget_ ? std::optional(std::move(patch_)) : std::nullopt;
  }

 private:
  static constexpr std::size_t children_per_step = 4;
  static constexpr std::size_t tips_per_step = 4096;

  struct EntryTime {
    bool is_through_child = false;
    std::int64_t inverted_floor = 0;
    std::size_t place = 0;
    std::size_t parent_index = 0;

    auto operator<=>(const EntryTime&) const = default;
  };

  std::uint32_t frozen_rank(CommitId commit) const {
    return raw(commit) < graph_.frozen().end() ? frozen_.ranks[graph_.preorder(commit)] : unranked;
  }

  std::int64_t frozen_floor_at(std::uint32_t rank) const {
    std::int64_t floor = frozen_.floors[rank / FrozenOrder::floor_stride];
    for (const CommitId commit : frozen_.commits.slice(rank - rank % FrozenOrder::floor_stride, rank + 1))
      floor = std::min(floor, graph_.time(commit));
    return floor;
  }

  Floor floor_of(CommitId commit) {
    const auto [known, is_new] = floors_.try_emplace(commit);
    if (is_new && frozen_rank(commit) != unranked) known->second = frozen_floor_at(frozen_rank(commit));
    return known->second;
  }

  std::vector<CommitId> listed_children(CommitId commit) {
    std::vector<CommitId> children = graph_.children(commit);
    work_ += 1 + children.size() / children_per_step;
    std::erase_if(children, [&](CommitId child) { return !floor_of(child); });
    return children;
  }

  // In date order a commit waits for its last child. A walk takes it in with its first, and a tip at once.
  Floor floor_by_children(CommitId commit) {
    Floor waits;
    for (const CommitId child : listed_children(commit)) {
      const std::int64_t floor = *floor_of(child);
      if (!waits || (kind_ == OrderKind::date ? floor < *waits : floor > *waits)) waits = floor;
    }
    if (tips_.is_tip(commit) && (!waits || kind_ == OrderKind::walk)) waits = INT64_MAX;
    return waits ? Floor(std::min(*waits, graph_.time(commit))) : std::nullopt;
  }

  void update_floors() {
    struct Pending {
      std::uint32_t level;
      CommitId commit;
      auto operator<=>(const Pending&) const = default;
    };
    std::set<Pending, std::greater<>> open;
    for (const CommitId tip : tips_.changed()) open.insert({graph_.level(tip), tip});
    while (!open.empty() && work_ <= budget_) {
      const CommitId commit = open.begin()->commit;
      open.erase(open.begin());
      const Floor before = floor_of(commit);
      const Floor after = floor_by_children(commit);
      if (before) groups_to_redo_.try_emplace(*before);
      if (before == after) continue;
      floors_[commit] = after;
      if (after) groups_to_redo_[*after].push_back(commit);
      for (const CommitId parent : graph_.parents(commit)) open.insert({graph_.level(parent), parent});
    }
  }

  /// The first frozen rank whose floor fails a test that the higher floors pass.
  template <class Test>
  std::uint32_t end_of_floors(Test passes) const {
    constexpr std::uint32_t stride = FrozenOrder::floor_stride;
    const std::uint32_t blocks = partition_point(
        0, frozen_.floors.size(), [&](std::uint32_t block) { return passes(frozen_.floors[block]); });
    if (blocks == 0) return 0;
    std::uint32_t rank = (blocks - 1) * stride + 1;
    while (rank < std::min(blocks * stride, frozen_.commits.size()) &&
           passes(graph_.time(frozen_.commits[rank])))
      ++rank;
    return rank;
  }

  EntryTime entry_through(CommitId child, CommitId commit) {
    const auto placed = places_.find(child);
    const Slice<CommitId> parents = graph_.parents(child);
    std::optional<std::size_t> parent_index;
    for (std::size_t next = 0; next < parents.size(); ++next) {
      if (parents[next] == commit && (!parent_index || kind_ == OrderKind::date)) parent_index = next;
    }
    return {.is_through_child = true,
            .inverted_floor = ~*floor_of(child),
            .place = placed != places_.end() ? placed->second : frozen_rank(child),
            .parent_index = parent_index.value_or(0)};
  }

  /// For a commit that no child in its own group adds.
  EntryTime entry_of(CommitId commit) {
    std::vector<EntryTime> entries;
    for (const CommitId child : listed_children(commit)) {
      if (floor_of(child) > floor_of(commit)) entries.push_back(entry_through(child, commit));
    }
    if (!entries.empty() && kind_ == OrderKind::date) return std::ranges::max(entries);
    if (!entries.empty() && !tips_.is_tip(commit)) return std::ranges::min(entries);
    work_ += tips_.now().size() / tips_per_step;
    const auto tip = std::ranges::find(tips_.now(), commit);
    return {.is_through_child = false, .place = static_cast<std::size_t>(tip - tips_.now().begin())};
  }

  /// How many commits of its group must be taken before a commit enters the queue.
  std::size_t children_awaited_by(CommitId commit) {
    std::size_t within = 0;
    bool has_earlier = tips_.is_tip(commit);
    for (const CommitId child : listed_children(commit)) {
      within += floor_of(child) == floor_of(commit) ? 1 : 0;
      has_earlier |= floor_of(child) > floor_of(commit);
    }
    if (kind_ == OrderKind::date) return within;
    return has_earlier ? 0 : 1;
  }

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

  /// `group` starts as the commits that are new to this floor.
  void queue_again(std::int64_t floor, std::vector<CommitId> group) {
    const Interval ranks{end_of_floors([&](std::int64_t other) { return other > floor; }),
                         end_of_floors([&](std::int64_t other) { return other >= floor; })};
    work_ += ranks.size();
    if (work_ > budget_) return;
    for (const CommitId commit : frozen_.commits.slice(ranks.begin, ranks.end)) {
      const auto known = floors_.try_emplace(commit, floor).first;
      if (known->second == floor) group.push_back(commit);
    }
    group = in_order(group);
    const bool is_shuffled = patch_group(ranks, group);
    if (!is_shuffled) return;
    for (const CommitId commit : group) {
      for (const CommitId parent : graph_.parents(commit)) {
        if (const Floor later = floor_of(parent); later && *later < floor)
          groups_to_redo_.try_emplace(*later);
      }
    }
  }

  /// Puts the group in place of some frozen ranks. Returns whether any of those that stay change their order.
  bool patch_group(Interval ranks, const std::vector<CommitId>& group) {
    const auto first = static_cast<std::uint32_t>(ranks.begin - patch_.removed.size() + patch_.placed.size());
    std::uint32_t next = ranks.begin;
    bool is_shuffled = false;
    for (std::uint32_t index = 0; index < group.size(); ++index) {
      places_[group[index]] = index;
      const std::uint32_t rank = frozen_rank(group[index]);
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
  std::unordered_map<CommitId, Floor> floors_;          // Of the commits met so far.
  std::unordered_map<CommitId, std::uint32_t> places_;  // Within the groups that were queued again.
  std::map<std::int64_t, std::vector<CommitId>, std::greater<>>
      groups_to_redo_;  // Groups, each with what it gains.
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
  auto old = next_kept(frozen.begin());
  for (const CommitId tip : now) {
    if (keeps_place[raw(tip)] && *old != tip && *next_kept(old + 1) == tip) {
      change(*old);  // It has moved back, past this one.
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
