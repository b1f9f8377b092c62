#include "gitbridge/history/commit_graph.hpp"

#include <algorithm>
#include <cassert>

#include <stoa/error.hpp>

#include "base/bytes.hpp"
#include "gitbridge/history/date_queue.hpp"

namespace stoa::git {
namespace {

/// Calls `visit` with each parent that the graph holds, or with the first one alone if it holds that.
template <class Visit>
void for_each_parent(const CommitGraph& graph, CommitId commit, bool first_parent, Visit visit) {
  for (const CommitId parent : graph.parents(commit)) {
    if (graph.holds(parent)) visit(parent);
    if (first_parent) break;
  }
}

/// Returns for each commit how often the chosen commits name it as a parent.
std::vector<std::uint32_t> count_children(const CommitGraph& graph, const std::vector<bool>& chosen) {
  assert(chosen.size() == graph.size());
  std::vector<std::uint32_t> children(graph.size());
  for (std::uint32_t index = 0; index < graph.size(); ++index) {
    if (!chosen[index]) continue;
    for_each_parent(graph, CommitId{graph.first + index}, /*first_parent=*/false,
                    [&](CommitId parent) { ++children[graph.index_of(parent)]; });
  }
  return children;
}

}  // namespace

void CommitGraph::add(std::span<const CommitId> parents, std::int64_t time) {
  parent_list.insert(parent_list.end(), parents.begin(), parents.end());
  parent_starts.push_back(static_cast<std::uint32_t>(parent_list.size()));
  times.push_back(time);
}

void CommitGraph::append(const CommitGraph& later) {
  assert(later.first == end());
  for (CommitId commit{later.first}; raw(commit) < later.end(); commit = successor(commit))
    add(later.parents(commit), later.time(commit));
}

void CommitGraph::check() const {
  if (parent_starts.size() != times.size() + 1 || !std::ranges::is_sorted(parent_starts) ||
      parent_starts.back() != parent_list.size() ||
      std::ranges::any_of(parent_list, [&](CommitId parent) { return raw(parent) >= end(); })) {
    throw_damaged("the table of parents makes no sense");
  }
}

std::vector<bool> CommitGraph::reachable(std::span<const CommitId> tips, bool first_parent,
                                         std::int64_t since) const {
  std::vector<bool> reached(size());
  const auto reach = [&](CommitId commit) {
    const bool is_new = holds(commit) && !reached[index_of(commit)] && time(commit) >= since;
    if (is_new) reached[index_of(commit)] = true;
    return is_new;
  };
  for (const CommitId tip : tips) reach(tip);
  // Most parents have higher ids than their children, so one sweep reads the tables in order. Only a parent
  // that the sweep has passed is followed at once.
  std::vector<CommitId> passed;
  for (CommitId swept{first}; raw(swept) < end(); swept = successor(swept)) {
    if (!reached[index_of(swept)]) continue;
    for (passed.push_back(swept); !passed.empty();) {
      const CommitId commit = passed.back();
      passed.pop_back();
      for_each_parent(*this, commit, first_parent, [&](CommitId parent) {
        if (reach(parent) && parent < swept) passed.push_back(parent);
      });
    }
  }
  return reached;
}

std::vector<CommitId> CommitGraph::children_first() const {
  std::vector<std::uint32_t> children_left = count_children(*this, std::vector<bool>(size(), true));
  std::vector<CommitId> order;
  order.reserve(size());
  for (std::uint32_t index = 0; index < size(); ++index) {
    if (children_left[index] == 0) order.push_back(CommitId{first + index});
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for_each_parent(*this, order[next], /*first_parent=*/false, [&](CommitId parent) {
      --children_left[index_of(parent)];
      if (children_left[index_of(parent)] == 0) order.push_back(parent);
    });
  }
  return order;
}

std::vector<CommitId> CommitGraph::date_order(std::span<const CommitId> tips,
                                              const std::vector<bool>& chosen) const {
  // A queued commit gets this count, so that a tip which is named twice is not queued twice.
  constexpr std::uint32_t queued = UINT32_MAX;
  std::vector<std::uint32_t> children_left = count_children(*this, chosen);
  DateQueue ready;
  const auto offer = [&](CommitId commit) {
    if (!holds(commit) || !chosen[index_of(commit)] || children_left[index_of(commit)] != 0) return;
    children_left[index_of(commit)] = queued;
    ready.push(commit, time(commit));
  };
  for (const CommitId tip : tips) offer(tip);
  std::vector<CommitId> order;
  while (!ready.empty()) {
    order.push_back(ready.pop());
    for_each_parent(*this, order.back(), /*first_parent=*/false, [&](CommitId parent) {
      --children_left[index_of(parent)];
      offer(parent);
    });
  }
  return order;
}

std::vector<CommitId> CommitGraph::walk_order(std::span<const CommitId> tips, bool first_parent) const {
  std::vector<bool> seen(size());
  DateQueue open;
  const auto offer = [&](CommitId commit) {
    if (!holds(commit) || seen[index_of(commit)]) return;
    seen[index_of(commit)] = true;
    open.push(commit, time(commit));
  };
  for (const CommitId tip : tips) offer(tip);
  std::vector<CommitId> order;
  while (!open.empty()) {
    order.push_back(open.pop());
    for_each_parent(*this, order.back(), first_parent, offer);
  }
  return order;
}

void throw_cycle() {
  throw Error(ErrorCode::git,
              "a graft or a replace ref makes a commit its own ancestor; see `git replace --list`");
}

}  // namespace stoa::git
