#include "gitbridge/history/commit_graph.hpp"

#include <cassert>
#include <queue>
#include <tuple>
#include <utility>

namespace stoa::git {
namespace {

/// Newest first, and in the order of arrival among equals, as git's queue is.
class DateQueue {
 public:
  explicit DateQueue(const CommitGraph& graph) : graph_(graph) {}

  bool empty() const { return queue_.empty(); }
  void push(CommitId commit) {
    --arrival_;
    queue_.emplace(graph_.times[raw(commit)], arrival_, commit);
  }
  CommitId pop() {
    const CommitId commit = std::get<CommitId>(queue_.top());
    queue_.pop();
    return commit;
  }

 private:
  const CommitGraph& graph_;
  std::int32_t arrival_ = 0;
  std::priority_queue<std::tuple<std::int64_t, std::int32_t, CommitId>> queue_;
};

std::span<const CommitId> followed(std::span<const CommitId> parents, bool first_parent) {
  return first_parent && !parents.empty() ? parents.first(1) : parents;
}

}  // namespace

void CommitGraph::add(std::span<const CommitId> parents, std::int64_t time) {
  parent_list.insert(parent_list.end(), parents.begin(), parents.end());
  parent_starts.push_back(static_cast<std::uint32_t>(parent_list.size()));
  times.push_back(time);
}

std::vector<bool> CommitGraph::reachable(std::span<const CommitId> tips, bool first_parent) const {
  std::vector<bool> reached(size());
  for (std::vector<CommitId> open(tips.begin(), tips.end()); !open.empty();) {
    const CommitId commit = open.back();
    open.pop_back();
    if (reached[raw(commit)]) continue;
    reached[raw(commit)] = true;
    for (const CommitId parent : followed(parents(commit), first_parent)) open.push_back(parent);
  }
  return reached;
}

std::vector<CommitId> CommitGraph::date_order(std::span<const CommitId> tips,
                                              const std::vector<bool>& chosen) const {
  assert(chosen.size() == size());
  constexpr std::uint32_t queued = UINT32_MAX;
  std::vector<std::uint32_t> children_left(size());
  for (std::uint32_t commit = 0; commit < size(); ++commit) {
    if (!chosen[commit]) continue;
    for (const CommitId parent : parents(CommitId{commit})) ++children_left[raw(parent)];
  }
  DateQueue ready(*this);
  const auto offer = [&](CommitId commit) {
    if (!chosen[raw(commit)] || children_left[raw(commit)] != 0) return;
    children_left[raw(commit)] = queued;
    ready.push(commit);
  };
  for (const CommitId tip : tips) offer(tip);
  std::vector<CommitId> order;
  while (!ready.empty()) {
    order.push_back(ready.pop());
    for (const CommitId parent : parents(order.back())) {
      --children_left[raw(parent)];
      offer(parent);
    }
  }
  return order;
}

std::vector<CommitId> CommitGraph::walk_order(std::span<const CommitId> tips, bool first_parent) const {
  std::vector<bool> seen(size());
  DateQueue open(*this);
  const auto offer = [&](CommitId commit) {
    if (!seen[raw(commit)]) open.push(commit);
    seen[raw(commit)] = true;
  };
  for (const CommitId tip : tips) offer(tip);
  std::vector<CommitId> order;
  while (!open.empty()) {
    order.push_back(open.pop());
    for (const CommitId parent : followed(parents(order.back()), first_parent)) offer(parent);
  }
  return order;
}

std::vector<Interval> CommitGraph::subtrees() const {
  constexpr std::uint32_t none = UINT32_MAX;
  const std::uint32_t top = size();  // Stands above all roots.
  const auto parent_of = [&](std::uint32_t commit) {
    const std::span<const CommitId> all = parents(CommitId{commit});
    return all.empty() ? top : raw(all.front());
  };
  std::vector<std::uint32_t> first_child(size() + 1, none);
  std::vector<std::uint32_t> next_sibling(size(), none);
  for (std::uint32_t commit = 0; commit < size(); ++commit) {
    std::uint32_t& first = first_child[parent_of(commit)];
    next_sibling[commit] = first;
    first = commit;
  }
  std::vector<Interval> intervals(size());
  std::uint32_t preorder = 0;
  for (std::uint32_t commit = top; commit != top || first_child[top] != none;) {
    if (const std::uint32_t child = first_child[commit]; child != none) {
      first_child[commit] = next_sibling[child];
      commit = child;
      intervals[commit].begin = preorder;
      ++preorder;
    } else {
      intervals[commit].end = preorder;
      commit = parent_of(commit);
    }
  }
  return intervals;
}

}  // namespace stoa::git
