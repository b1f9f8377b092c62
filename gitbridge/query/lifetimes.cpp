#include "gitbridge/query/lifetimes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace stoa::git {
namespace {

template <class Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

}  // namespace

Lifetimes::Lifetimes(const ScopedSnapshot& scoped) : scoped_(scoped) {
  const bool first_parent = scoped.follows_first_parents();
  const State& state = scoped.snapshot().state;
  const Selection& selection = scoped.selection();
  const CommitGraph graph = state.graph();
  for (std::uint32_t rank = 0; rank < selection.size(); ++rank) commits_.push_back(selection.commit(rank));
  if (!selection.is_everything())
    commits_ = graph.date_order(commits_, graph.reachable(commits_, first_parent));
  std::ranges::reverse(commits_);

  std::vector<Step> steps(graph.size());
  for (Step step = 0; step < commits_.size(); ++step) {
    preorders_.push_back(state.subtree(commits_[step]).begin);
    ranks_.push_back(selection.rank_at(preorders_.back()));
    steps[raw(commits_[step])] = step;
    for (const CommitId parent : graph.parents(commits_[step])) {
      parent_list_.push_back(steps[raw(parent)]);
      if (first_parent) break;
    }
    parent_starts_.push_back(static_cast<std::uint32_t>(parent_list_.size()));
  }
  by_preorder_.resize(std::size_t{graph.size()} + 1);
  held_.resize(commits_.size());
  seen_.resize(commits_.size());
}

void Lifetimes::mark(std::size_t line, const CommittedFile& file) {
  assert(line < batch_size);
  for (const Interval preorders : file.preorders) {
    by_preorder_[preorders.begin] ^= Bits{1} << line;
    by_preorder_[preorders.end] ^= Bits{1} << line;
  }
}

// Both commits hand their colours down, children first. A commit that gets both is a common ancestor, and
// makes all below it stale. No further base can come once every commit that waits with some colour is stale.
const std::vector<Lifetimes::Step>& Lifetimes::merge_bases(Step one, Step other) {
  assert(one < commits_.size() && other < commits_.size());
  const auto [known, is_new] =
      merge_bases_.try_emplace(std::uint64_t{std::min(one, other)} << 32 | std::max(one, other));
  if (!is_new) return known->second;
  constexpr std::uint8_t first = 1;
  constexpr std::uint8_t second = 2;
  constexpr std::uint8_t both = first | second;
  constexpr std::uint8_t stale = 4;
  std::array<std::int64_t, 8> waiting{};  // By colour.
  colours_.resize(commits_.size());
  Step lowest = one;
  const auto paint = [&](Step step, std::uint8_t colour) {
    --waiting[colours_[step]];
    colours_[step] |= colour;
    ++waiting[colours_[step]];
    lowest = std::min(lowest, step);
  };
  paint(one, first);
  paint(other, second);
  Step step = std::max(one, other);
  for (; waiting[both] > 0 || (waiting[first] > 0 && waiting[second] > 0); --step) {
    const std::uint8_t colour = colours_[step];
    if (colour == 0) continue;
    --waiting[colour];
    if (colour == both) known->second.push_back(step);
    for (const Step parent : parents(step)) paint(parent, colour == both ? both | stale : colour);
  }
  std::fill(colours_.begin() + lowest, colours_.begin() + std::max(one, other) + 1, 0);
  return known->second;
}

// A short cut for a topic that forked long ago. Walk down from it, and stop at the first-parent ancestors of
// the other side. All merge bases are among the commits passed, so they hold what all those hold. It may
// leave out some of the `lines`.
Lifetimes::Bits Lifetimes::held_by_all_bases(Step topic, Step main, Bits lines) {
  constexpr std::size_t most_passed = 128;
  const State& state = scoped_.snapshot().state;
  std::vector<Step> passed = {topic};
  bool has_base = false;
  for (std::size_t next = 0; next < passed.size() && lines != 0; ++next) {
    const Step step = passed[next];
    lines &= held_[step];
    if (preorders_[step] <= preorders_[main] && preorders_[main] < state.subtree(commits_[step]).end) {
      has_base = true;
      continue;
    }
    for (const Step parent : parents(step)) {
      if (std::find(passed.rbegin(), passed.rend(), parent) == passed.rend()) passed.push_back(parent);
    }
    if (passed.size() > most_passed) return 0;
  }
  return has_base ? lines : 0;
}

// `git stash -u` puts the untracked files in a third parent, which has none itself.
bool Lifetimes::keeps_untracked_files(Step stash, Step parent) const {
  return parents(stash).size() == 3 && parent == parents(stash)[2] && parents(parent).empty() &&
         scoped_.snapshot().history.details_of(commits_[parent]).subject.starts_with("untracked files on ");
}

Lifetimes::Bits Lifetimes::removed_by(Step step) {
  Bits removed = 0;
  for (const Step holder : parents(step)) {
    Bits lost = held_[holder] & ~held_[step];
    if (lost == 0 || keeps_untracked_files(step, holder)) continue;
    for (const Step lacker : parents(step)) {
      lost &= ~held_by_all_bases(holder, lacker, lost & ~held_[lacker]);
      if ((lost & ~held_[lacker]) == 0) continue;
      for (const Step base : merge_bases(holder, lacker)) lost &= ~(held_[base] & ~held_[lacker]);
    }
    removed |= lost;
  }
  return removed;
}

void Lifetimes::fill_timelines(std::span<Span> lines) {
  std::array<Bits, 64> timeline{};
  const std::uint64_t selected = scoped_.selection().size();
  const std::uint64_t bit_per_rank = (std::uint64_t{timeline.size()} << 32) / selected;
  for (Step step = 0; step < commits_.size(); ++step) {
    if (held_[step] == 0 || ranks_[step] >= selected) continue;
    seen_[step] = true;
    // With fewer commits than the timeline has bits, a commit fills several.
    const std::uint64_t age = selected - 1 - ranks_[step];
    const std::uint64_t end = selected < timeline.size() ? (age + 1) * timeline.size() / selected : 0;
    const std::uint64_t first =
        selected < timeline.size() ? age * timeline.size() / selected : age * bit_per_rank >> 32;
    for (std::uint64_t bit = first; bit < std::max(end, first + 1); ++bit) timeline[bit] |= held_[step];
  }
  for (std::size_t bit = 0; bit < timeline.size(); ++bit) {
    for_each_bit(timeline[bit], [&](std::size_t line) { lines[line].timeline |= Bits{1} << bit; });
  }
}

void Lifetimes::describe(std::span<Span> lines) {
  assert(!lines.empty() && lines.size() <= batch_size);
  for (std::size_t preorder = 1; preorder < by_preorder_.size(); ++preorder)
    by_preorder_[preorder] ^= by_preorder_[preorder - 1];
  for (Step step = 0; step < commits_.size(); ++step) held_[step] = by_preorder_[preorders_[step]];
  if (head_preorder_ < by_preorder_.size())
    for_each_bit(by_preorder_[head_preorder_], [&](std::size_t line) { lines[line].in_head = true; });
  std::ranges::fill(by_preorder_, 0);

  fill_timelines(lines);
  for (auto after = static_cast<Step>(commits_.size()); after > 0; --after) {
    const Step step = after - 1;
    Bits inherited = 0;
    for (const Step parent : parents(step)) inherited |= held_[parent];
    if (inherited == held_[step]) continue;
    for_each_bit(held_[step] & ~inherited,
                 [&](std::size_t line) { lines[line].added.push_back(commits_[step]); });
    for_each_bit(removed_by(step), [&](std::size_t line) { lines[line].removed.push_back(commits_[step]); });
  }
}

std::uint64_t Lifetimes::commits_seen() const {
  return static_cast<std::uint64_t>(std::count(seen_.begin(), seen_.end(), true));
}

}  // namespace stoa::git
