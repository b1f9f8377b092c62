#include "gitbridge/query/lifetimes.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace stoa::git {
namespace {

template <class Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

}  // namespace

Lifetimes::Lifetimes(const Area& area, bool first_parent) : area_(area) {
  const State& state = area.snapshot().state;
  const Selection& selection = area.selection();
  const CommitGraph graph = state.graph();
  for (std::uint32_t rank = 0; rank < selection.size(); ++rank) commits_.push_back(selection.commit(rank));
  if (!selection.is_everything())
    commits_ = graph.date_order(commits_, graph.reachable(commits_, first_parent));
  std::ranges::reverse(commits_);

  std::vector<Step> steps(graph.size());
  for (Step step = 0; step < commits_.size(); ++step) {
    places_.push_back(state.subtree(commits_[step]).begin);
    ranks_.push_back(selection.rank_at(places_.back()));
    steps[raw(commits_[step])] = step;
    for (const CommitId parent : graph.parents(commits_[step])) {
      parent_list_.push_back(steps[raw(parent)]);
      if (first_parent) break;
    }
    parent_starts_.push_back(static_cast<std::uint32_t>(parent_list_.size()));
  }
  by_place_.resize(std::size_t{graph.size()} + 1);
  held_.resize(commits_.size());
  seen_.resize(commits_.size());
}

void Lifetimes::mark(std::size_t line, const Holding& holding) {
  for (const Interval places : holding.places) {
    by_place_[places.begin] ^= Bits{1} << line;
    by_place_[places.end] ^= Bits{1} << line;
  }
}

void Lifetimes::find_turns(std::vector<Birth>& births, std::vector<std::pair<Step, Bits>>& losses,
                           std::vector<Doubt>& doubts) const {
  for (Step step = 0; step < commits_.size(); ++step) {
    Bits inherited = 0;
    for (const Step parent : parents(step)) inherited |= held_[parent];
    if (inherited == held_[step]) continue;
    for_each_bit(held_[step] & ~inherited, [&](std::size_t line) {
      births.push_back({step, Bits{1} << line});
    });
    if ((inherited & ~held_[step]) == 0) continue;
    losses.emplace_back(step, inherited & ~held_[step]);
    for (const Step holder : parents(step)) {
      for (const Step lacker : parents(step)) {
        const Bits lines = held_[holder] & ~held_[lacker] & ~held_[step];
        if (lines != 0) doubts.push_back({step, holder, lacker, lines});
      }
    }
  }
}

// Here a bit stands for a birth, and says that it lies in a commit's history.
void Lifetimes::settle(std::span<const Birth> births, std::vector<Doubt>& doubts) {
  born_.assign(commits_.size(), 0);
  for (std::size_t birth = 0; birth < births.size(); ++birth) born_[births[birth].step] |= Bits{1} << birth;
  for (Step step = births.front().step; step < doubts.back().merge; ++step) {
    for (const Step parent : parents(step)) born_[step] |= born_[parent];
  }
  for (Doubt& doubt : doubts) {
    for_each_bit(born_[doubt.holder] & ~born_[doubt.lacker],
                 [&](std::size_t birth) { doubt.lines &= ~births[birth].line; });
  }
}

void Lifetimes::describe(std::span<Span> lines) {
  for (std::size_t place = 1; place < by_place_.size(); ++place) by_place_[place] ^= by_place_[place - 1];
  std::array<Bits, 64> timeline{};
  const std::uint64_t selected = area_.selection().size();
  const std::uint64_t slot_per_rank = (std::uint64_t{timeline.size()} << 32) / selected;
  for (Step step = 0; step < commits_.size(); ++step) {
    held_[step] = by_place_[places_[step]];
    if (held_[step] == 0 || ranks_[step] >= selected) continue;
    seen_[step] = true;
    // With fewer commits than slots, a commit fills several.
    const std::uint64_t age = selected - 1 - ranks_[step];
    const std::uint64_t end = selected < timeline.size() ? (age + 1) * timeline.size() / selected : 0;
    std::uint64_t slot =
        selected < timeline.size() ? age * timeline.size() / selected : age * slot_per_rank >> 32;
    do timeline[slot] |= held_[step];
    while (++slot < end);
  }
  for (std::size_t slot = 0; slot < timeline.size(); ++slot) {
    for_each_bit(timeline[slot], [&](std::size_t line) { lines[line].timeline |= Bits{1} << slot; });
  }
  if (head_place_ < by_place_.size())
    for_each_bit(by_place_[head_place_], [&](std::size_t line) { lines[line].in_head = true; });
  std::ranges::fill(by_place_, 0);

  std::vector<Birth> births;
  std::vector<std::pair<Step, Bits>> losses;
  std::vector<Doubt> doubts;
  find_turns(births, losses, doubts);
  for (std::size_t first = 0; first < births.size() && !doubts.empty(); first += batch_size) {
    settle(std::span(births).subspan(first, std::min(batch_size, births.size() - first)), doubts);
  }
  for (auto birth = births.rbegin(); birth != births.rend(); ++birth) {
    lines[static_cast<std::size_t>(std::countr_zero(birth->line))].added.push_back(commits_[birth->step]);
  }
  for (auto loss = losses.rbegin(); loss != losses.rend(); ++loss) {
    const std::span own_doubts(std::ranges::lower_bound(doubts, loss->first, {}, &Doubt::merge),
                               std::ranges::upper_bound(doubts, loss->first, {}, &Doubt::merge));
    Bits removed = 0;
    for (const Step holder : parents(loss->first)) {
      Bits unexplained = held_[holder] & loss->second;
      for (const Doubt& doubt : own_doubts) unexplained &= doubt.holder == holder ? ~doubt.lines : ~Bits{0};
      removed |= unexplained;
    }
    for_each_bit(removed, [&](std::size_t line) { lines[line].removed.push_back(commits_[loss->first]); });
  }
}

std::uint64_t Lifetimes::commits_seen() const {
  return static_cast<std::uint64_t>(std::count(seen_.begin(), seen_.end(), true));
}

}  // namespace stoa::git
