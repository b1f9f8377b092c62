#include "engine/tree/suffix_tree.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stoa {

SuffixTree::SuffixTree(Offset depth_limit) : depth_limit_(depth_limit), nodes_(1) {
  assert(depth_limit > 0);
  nodes_[root].link = root;
}

Offset SuffixTree::depth_of(Vertex vertex) const {
  if (!is_leaf(vertex)) return nodes_[vertex].depth;
  const Suffix suffix = suffix_of(vertex);
  return std::min(depth_limit_, strings_[suffix.string].size() - suffix.position + 1);
}

unsigned SuffixTree::symbol(Vertex vertex, Offset depth) const {
  const auto [string, position] = suffix_of(vertex);
  if (position + depth == strings_[string].size()) return end_symbol;
  return static_cast<unsigned char>(strings_[string].piece_at(position + depth).front());
}

std::uint32_t SuffixTree::arc_from(Vertex node, unsigned first) const {
  ++steps_;
  return arcs_by_symbol_.find(node, first);
}

std::vector<SuffixTree::Vertex> SuffixTree::children_of(Vertex node) const {
  assert(!is_leaf(node));
  std::vector<Vertex> children;
  for (std::uint32_t arc = nodes_[node].first_arc; arc != none; arc = arcs_[arc].next)
    children.push_back(arcs_[arc].child);
  return children;
}

void SuffixTree::insert(std::uint32_t string, Offset begin, Offset end) {
  assert(begin <= end && end <= strings_[string].size());
  Head head;
  for (Offset position = begin; position < end; ++position) {
    const Vertex leaf = static_cast<Vertex>(leaves_.size()) | leaf_bit;
    leaves_.push_back({string, position});
    head = insert_leaf(leaf, head);
    hang(leaf, head.node);
    note_deepening(leaf, 0, nodes_[head.node].depth);
  }
}

// The previous leaf and the witness agree down to the head. If the witness's successor has a leaf, the new
// leaf agrees with that one for one symbol less.
Offset SuffixTree::proven_depth(Head previous) const {
  const Node& head = nodes_[previous.node];
  if (head.depth < 2 || head.witness + 2 >= leaves_.size()) return 0;
  const Suffix witness = leaves_[head.witness];
  return leaves_[head.witness + 1] == Suffix{witness.string, witness.position + 1} ? head.depth - 1 : 0;
}

Offset SuffixTree::agreement(Vertex leaf, Vertex other, Offset known) const {
  const Offset most = depth_of(other);
  if (known >= most) return most;
  const Suffix one = suffix_of(leaf);
  const Suffix two = suffix_of(other);
  const Rope& first = strings_[one.string];
  const Rope& second = strings_[two.string];
  const Offset agreed =
      known + common_prefix(first, one.position + known, second, two.position + known, most - known);
  steps_ += agreed - known;
  // Where both strings end, the end symbol agrees too.
  const bool both_end = one.position + agreed == first.size() && two.position + agreed == second.size();
  return both_end ? std::min(agreed + 1, most) : agreed;
}

SuffixTree::Head SuffixTree::insert_leaf(Vertex leaf, Head previous) {
  const Offset length = depth_of(leaf);
  const Offset proven = proven_depth(previous);
  Head head;
  // A node that was just made has no link yet, so its parent's serves.
  head.node = nodes_[previous.node].link != none ? nodes_[previous.node].link : nodes_[previous.parent].link;
  if (head.node == none) head.node = root;
  for (;;) {
    const Offset depth = nodes_[head.node].depth;
    // This node spells the previous head without its first symbol, and so is that head's link.
    if (depth + 1 == nodes_[previous.node].depth) nodes_[previous.node].link = head.node;
    const std::uint32_t arc = depth < length ? arc_from(head.node, symbol(leaf, depth)) : none;
    if (arc == none) return head;
    const Vertex child = arcs_[arc].child;
    const Offset agreed = agreement(leaf, child, std::max(proven, depth + 1));
    const bool passes = !is_leaf(child) && agreed == depth_of(child);
    head = {passes ? child : split(head.node, arc, agreed), head.node};
  }
}

SuffixTree::Vertex SuffixTree::split(Vertex parent, std::uint32_t arc, Offset depth) {
  const auto node = static_cast<Vertex>(nodes_.size());
  const Vertex child = std::exchange(arcs_[arc].child, node);
  assert(nodes_[parent].depth < depth && depth <= depth_of(child));
  nodes_.push_back({depth, witness_of(child)});
  deepest_node_ = std::max(deepest_node_, depth);
  hang(child, node);
  if (is_leaf(child)) note_deepening(child, nodes_[parent].depth, depth);
  return node;
}

void SuffixTree::hang(Vertex child, Vertex node) {
  const auto arc = static_cast<std::uint32_t>(arcs_.size());
  arcs_.push_back({child, nodes_[node].first_arc});
  nodes_[node].first_arc = arc;
  const Offset depth = nodes_[node].depth;
  if (depth < depth_of(child)) arcs_by_symbol_.add(node, symbol(child, depth), arc);
}

void SuffixTree::note_deepening(Vertex leaf, Offset from, Offset to) {
  const Suffix suffix = suffix_of(leaf);
  if (suffix.string + 1 < strings_.size()) deepenings_.push_back({suffix, from, to});
}

std::vector<SuffixTree::Deepening> SuffixTree::take_deepenings() { return std::exchange(deepenings_, {}); }

std::optional<SuffixTree::Vertex> SuffixTree::descend(Slice path, Vertex& node) const {
  while (nodes_[node].depth < path.size()) {
    const Offset depth = nodes_[node].depth;
    const std::uint32_t arc =
        arc_from(node, static_cast<unsigned char>(path.text->piece_at(path.begin + depth).front()));
    if (arc == none) return std::nullopt;
    const Vertex child = arcs_[arc].child;
    if (is_leaf(child)) return child;
    const Suffix label = suffix_of(child);
    const Offset rest = std::min(nodes_[child].depth, path.size()) - depth - 1;
    const Offset agreed = common_prefix(*path.text, path.begin + depth + 1, strings_[label.string],
                                        label.position + depth + 1, rest);
    steps_ += agreed;
    if (agreed < rest) return std::nullopt;
    if (nodes_[child].depth > path.size()) return child;
    node = child;
  }
  return node;
}

std::optional<SuffixTree::Vertex> SuffixTree::find(Slice path) const {
  assert(path.size() <= depth_limit_);
  Vertex node = root;
  return descend(path, node);
}

std::optional<std::vector<SuffixTree::Suffix>> SuffixTree::leaves_below(Vertex vertex,
                                                                        std::size_t most) const {
  std::vector<Suffix> found;
  for (std::vector<Vertex> open = {vertex}; !open.empty();) {
    const Vertex next = open.back();
    open.pop_back();
    ++steps_;
    if (is_leaf(next)) {
      found.push_back(suffix_of(next));
      continue;
    }
    for (std::uint32_t arc = nodes_[next].first_arc; arc != none; arc = arcs_[arc].next) {
      open.push_back(arcs_[arc].child);
      if (found.size() + open.size() > most) return std::nullopt;
    }
  }
  return found;
}

bool SuffixTree::is_repeated(Slice path, Vertex& node) const {
  const std::optional<Vertex> found = descend(path, node);
  return found && !is_leaf(*found);
}

// Each shorter suffix sets out from the suffix link of the node that the one before it reached.
Offset SuffixTree::shorten_until_repeated(Slice common, Offset length, Offset known) const {
  for (Vertex node = root; length > known; --length) {
    if (is_repeated(common.last(length), node)) return length;
    node = nodes_[node].link != none ? nodes_[node].link : root;
  }
  return known;
}

Offset SuffixTree::repeated_suffix(Slice common, Offset known) const {
  // No leaf is deeper than the limit, so a run of that length may share any.
  const Offset most = std::min(common.size(), depth_limit_ - 1);
  while (known < most) {
    const Offset length = std::min(most, std::max(2 * known, known + 1));
    if (Vertex node = root; !is_repeated(common.last(length), node))
      return shorten_until_repeated(common, length - 1, known);
    known = length;
  }
  return known;
}

Offset SuffixTree::any_repeated_suffix(Slice common, Offset known) const {
  return shorten_until_repeated(common, std::min({common.size(), depth_limit_ - 1, deepest_node_}), known);
}

}  // namespace stoa
