#include "gitbridge/history/graph_writer.hpp"

#include <algorithm>
#include <cassert>

#include "base/workers.hpp"
#include "gitbridge/history/merge_bases.hpp"

namespace stoa::git {

GraphWriter::GraphWriter(const CommitGraph& graph, const GraphLayer& below)
    : graph_(graph),
      below_(below),
      levels_(graph.size()),
      subtrees_(graph.size()),
      by_preorder_(graph.size()) {
  assert(graph.first == below.end());
  const std::vector<CommitId> order = graph.children_first();
  if (order.size() != graph.size()) throw_damaged("a commit is its own ancestor");
  // Parents come first, so that their levels are known.
  for (auto commit = order.rbegin(); commit != order.rend(); ++commit) {
    std::uint32_t& own = levels_[graph.index_of(*commit)];
    for (const CommitId parent : graph.parents(*commit)) own = std::max(own, level(parent) + 1);
  }
  number_in_preorder(order);
  for (const CommitId commit : by_preorder_) {
    const std::span<const CommitId> all = graph.parents(commit);
    for (std::size_t next = 1; next < all.size(); ++next)
      edges_.push_back({preorder(all[next]), preorder(commit)});
  }
}

// The numbers follow from the sizes of the subtrees, without a recursion as deep as the history. The child
// with the largest subtree comes last. That is usually the main line, so numbers rise much as dates do.
void GraphWriter::number_in_preorder(std::span<const CommitId> children_first) {
  constexpr std::uint32_t none = GraphLayer::none;
  // This gives the index of the first parent, or `none` for a root of the layer's first-parent forest.
  const auto parent_of = [&](std::uint32_t index) {
    const std::span<const CommitId> all = graph_.parents(CommitId{graph_.first + index});
    return !all.empty() && graph_.holds(all.front()) ? graph_.index_of(all.front()) : none;
  };
  std::vector<std::uint32_t> sizes(graph_.size(), 1);
  std::vector<std::uint32_t> largest_child(graph_.size(), none);
  struct Root {
    std::uint32_t frozen_ancestor;
    std::uint32_t index;
    auto operator<=>(const Root&) const = default;
  };
  std::vector<Root> roots;
  // Going up, each subtree's size is complete before it is added to its parent's.
  for (const CommitId commit : children_first) {
    const std::uint32_t index = graph_.index_of(commit);
    if (const std::uint32_t parent = parent_of(index); parent != none) {
      sizes[parent] += sizes[index];
      if (largest_child[parent] == none || sizes[index] > sizes[largest_child[parent]])
        largest_child[parent] = index;
    } else {
      const std::span<const CommitId> all = graph_.parents(commit);
      roots.push_back({.frozen_ancestor = all.empty() ? none : preorder(all.front()), .index = index});
    }
  }
  // The trees are numbered in the order of their frozen ancestors. Those that have none sort last, so
  // `frozen_ancestors_` can simply end before them.
  std::ranges::sort(roots);
  std::uint32_t next = graph_.first;
  for (const auto& [frozen_ancestor, index] : roots) {
    subtrees_[index] = {next, next + sizes[index]};
    next += sizes[index];
    if (frozen_ancestor != none)
      frozen_ancestors_.insert(frozen_ancestors_.end(), sizes[index], frozen_ancestor);
  }
  // Going down, each child takes a part of its parent's interval. `numbered` counts how much of each interval
  // is given away from the front, starting with the commit's own number.
  std::vector<std::uint32_t> numbered(graph_.size(), 1);
  for (auto commit = children_first.rbegin(); commit != children_first.rend(); ++commit) {
    const std::uint32_t index = graph_.index_of(*commit);
    if (const std::uint32_t parent = parent_of(index); parent != none) {
      const bool is_last = largest_child[parent] == index;
      const Interval above = subtrees_[parent];
      const std::uint32_t begin = is_last ? above.end - sizes[index] : above.begin + numbered[parent];
      subtrees_[index] = {begin, begin + sizes[index]};
      if (!is_last) numbered[parent] += sizes[index];
    }
    by_preorder_[subtrees_[index].begin - graph_.first] = *commit;
  }
}

void GraphWriter::find_merge_bases(unsigned threads) {
  assert(graph_.first == 0);
  std::vector<CommitPair> pairs;
  std::vector<Edge*> edges;
  for (Edge& edge : edges_) {
    const std::span<const CommitId> all = graph_.parents(by_preorder_[edge.merge]);
    if (all.size() != 2) continue;
    pairs.emplace_back(all[0], all[1]);
    edges.push_back(&edge);
  }
  // The edges are in preorder, so the pairs of one task lie near each other, as the walk wants. A task is 16
  // of its batches.
  constexpr std::size_t pairs_in_task = 1024;
  share_out((pairs.size() + pairs_in_task - 1) / pairs_in_task, threads, [&](unsigned, std::size_t task) {
    const std::size_t first = task * pairs_in_task;
    MergeBaseWalk(*this).run(std::span(pairs).subspan(first, std::min(pairs_in_task, pairs.size() - first)),
                             [&](std::size_t pair, CommitId base) {
                               Edge& edge = *edges[first + pair];
                               // A pair may have several bases. The first, which has the highest level, is
                               // kept.
                               if (edge.base == GraphLayer::none) edge.base = preorder(base);
                             });
  });
}

void GraphWriter::write(CheckedFileWriter& file) const {
  file.add(std::vector{graph_.first});
  file.add(graph_.parent_starts);
  file.add(graph_.parent_list);
  file.add(graph_.times);
  file.add(levels_);
  file.add(subtrees_);
  file.add(by_preorder_);
  file.add(frozen_ancestors_);
  std::vector<Edge> sorted = edges_;
  // The sort is stable, so the edges of one parent stay sorted by merge. stored_merge_base() relies on that.
  std::ranges::stable_sort(sorted, {}, &Edge::parent);
  const auto column = [&](std::uint32_t Edge::*member) {
    std::vector<std::uint32_t> words(sorted.size());
    std::ranges::transform(sorted, words.begin(), member);
    return words;
  };
  file.add(column(&Edge::parent));
  RangeTree::write(column(&Edge::merge), file);
  file.add(column(&Edge::base));
}

}  // namespace stoa::git
