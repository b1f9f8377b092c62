#include "gitbridge/history/graph.hpp"

#include <algorithm>

#include "gitbridge/limits.hpp"

namespace stoa::git {

GraphLayer::GraphLayer(SectionReader& sections)
    : first_(Column<std::uint32_t>(sections.next())[0]),
      parent_starts_(sections.next()),
      parent_list_(sections.next()),
      times_(sections.next()),
      levels_(sections.next()),
      subtrees_(sections.next()),
      by_preorder_(sections.next()),
      frozen_ancestors_(sections.next()),
      edge_parents_(sections.next()),
      edge_merges_(sections),
      edge_bases_(sections.next()) {
  const std::uint32_t size = subtrees_.size();
  if (std::uint64_t{first_} + size > limits::names || parent_starts_.size() != size + 1 ||
      times_.size() != size || frozen_ancestors_.size() > size) {
    throw_damaged("the tables of commits differ in size");
  }
}

Interval GraphLayer::subtree(CommitId commit) const {
  const Interval interval = subtrees_[index_of(commit)];
  if (interval.begin < first_ || interval.begin >= interval.end || interval.end > end())
    throw_damaged("a commit has no preorder number");
  return interval;
}

CommitId GraphLayer::commit_at(std::uint32_t preorder) const { return by_preorder_[preorder - first_]; }

Interval GraphLayer::descending_from(Interval below) const {
  const std::uint32_t begin = frozen_ancestors_.lower_bound(below.begin);
  return {first_ + begin, first_ + std::max(begin, frozen_ancestors_.lower_bound(below.end))};
}

CommitGraph GraphLayer::load() const {
  if (subtrees_.size() == 0) return {first_};
  CommitGraph graph{first_, parent_starts_.all(), parent_list_.all(), times_.all()};
  graph.check();
  return graph;
}

Graph::Graph(const GraphLayer& frozen, const GraphLayer& recent) : frozen_(frozen), recent_(recent) {
  if (frozen.first() != 0 || recent.first() != frozen.end()) throw_damaged("its layers do not fit together");
}

Subtree Graph::subtree(CommitId commit) const {
  if (raw(commit) >= frozen_.end()) return {{Interval(), recent_.subtree(commit)}};
  const Interval own = frozen_.subtree(commit);
  return {{own, recent_.descending_from(own)}};
}

std::vector<CommitId> Graph::children(CommitId commit) const {
  std::vector<CommitId> found;
  // The numbers of a range of whole subtrees start with a root, and each further root follows the subtree of
  // the one before.
  const auto add_roots_in = [&](const GraphLayer& layer, Interval preorders) {
    while (preorders.begin < preorders.end) {
      found.push_back(layer.commit_at(preorders.begin));
      preorders.begin += layer.subtree(found.back()).size();
    }
  };
  // The children that have it as their first parent are the roots within its subtree, in either layer.
  const GraphLayer& own_layer = layer_of(raw(commit));
  const Interval own = own_layer.subtree(commit);
  add_roots_in(own_layer, {own.begin + 1, own.end});
  if (&own_layer == &frozen_) add_roots_in(recent_, recent_.descending_from({own.begin, own.begin + 1}));
  // The other children are merges, whose edges are sorted by parent.
  for (const GraphLayer* layer : {&frozen_, &recent_}) {
    const Column<std::uint32_t>& parents = layer->edge_parents_;
    for (std::uint32_t edge = parents.lower_bound(own.begin);
         edge < parents.size() && parents[edge] == own.begin; ++edge)
      found.push_back(layer->commit_at(layer->edge_merges_[edge]));
  }
  return found;
}

std::optional<std::uint32_t> Graph::stored_merge_base(CommitId merge) const {
  if (parents(merge).size() != 2) return std::nullopt;
  const GraphLayer& layer = layer_of(raw(merge));
  // The edges are sorted by parent and then by merge, and this merge has one.
  const std::pair wanted(preorder(parents(merge)[1]), preorder(merge));
  const std::uint32_t edge = partition_point(0, layer.edge_parents_.size(), [&](std::uint32_t index) {
    return std::pair(layer.edge_parents_[index], layer.edge_merges_[index]) < wanted;
  });
  const std::uint32_t base = layer.edge_bases_[edge];
  return base == GraphLayer::none ? std::nullopt : std::optional(base);
}

std::vector<CommitId> Graph::merges_leaving(const Intervals& commits, const Intervals& part) const {
  std::vector<CommitId> merges;
  for (const GraphLayer* layer : {&frozen_, &recent_}) {
    const auto may_leave = [&](RangeTree::Node merged, Interval edges) {
      // If all merges of this block lie in one interval of the set, none leaves it. So a block of one merge
      // gets past this test only if that merge lies outside.
      if (interval_around(commits, merged.least).contains(merged.most)) return false;
      if (edges.size() == 1 && !contains(commits, layer->edge_bases_[edges.begin]))
        merges.push_back(layer->commit_at(merged.least));
      return true;
    };
    for (const Interval parents : part) {
      layer->edge_merges_.search(
          {layer->edge_parents_.lower_bound(parents.begin), layer->edge_parents_.lower_bound(parents.end)},
          may_leave);
    }
  }
  return merges;
}

// Each round adds the subtrees of the merges that lead out of what the last one added. merges_leaving() omits
// a merge whose base was found, and that loses nothing: its first parent descends from the base, so the merge
// comes in with that parent's subtree.
std::optional<Intervals> Graph::descendants_within(std::size_t most_intervals, CommitId commit,
                                                   std::uint32_t enough) const {
  Intervals found;
  std::size_t looked_at = 0;
  for (std::vector<CommitId> roots = {commit}; !roots.empty();) {
    std::vector<Interval> added;
    for (const CommitId root : roots) std::ranges::copy(subtree(root).parts, std::back_inserter(added));
    const Intervals before = found;
    found.insert(found.end(), added.begin(), added.end());
    found = union_of(std::move(found));
    if (found == before || contains(found, enough)) break;
    looked_at += found.size() + roots.size();
    if (looked_at > most_intervals) return std::nullopt;
    roots = merges_leaving(found, union_of(std::move(added)));
  }
  return found;
}

Intervals Graph::descendants(CommitId commit) const {
  return descendants_within(SIZE_MAX, commit, /*enough=*/GraphLayer::none).value_or(Intervals());
}

CommitGraph Graph::load() const {
  CommitGraph graph = frozen_.load();
  graph.append(recent_.load());
  return graph;
}

}  // namespace stoa::git
