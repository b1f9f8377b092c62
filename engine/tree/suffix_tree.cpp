#include "engine/tree/suffix_tree.hpp"

#include <algorithm>

namespace stoa {

SuffixTree::SuffixTree(Offset depth_limit) : depth_limit_(depth_limit), nodes_(1) {
  nodes_[root].link = root;
}

Offset SuffixTree::depth_of(Ref ref) const {
  if ((ref & leaf_bit) == 0) return nodes_[ref].depth;
  return std::min(depth_limit_, static_cast<Offset>(leaves_[ref & ~leaf_bit].size() + 1));
}

SuffixTree::Ref SuffixTree::child_of(Ref node, unsigned first) {
  ++steps_;
  const auto found = arcs_.find(arc(node, first));
  return found == arcs_.end() ? none : found->second;
}

void SuffixTree::insert(std::string_view text, Offset begin, Offset end) {
  Head head;
  for (Offset position = begin; position < end; ++position) {
    leaves_.push_back(text.substr(position));
    head = insert_leaf(static_cast<std::uint32_t>(leaves_.size() - 1), head);
  }
}

// The previous leaf and the witness agree down to the head. If the witness's successor has a leaf, the new
// leaf agrees with that one for one symbol less.
Offset SuffixTree::proven_depth(Head previous) const {
  const Node& head = nodes_[previous.node];
  if (head.depth < 2) return 0;
  const std::string_view witness = leaves_[head.witness];
  const std::string_view successor = leaves_[head.witness + 1];
  const bool follows = successor.data() == witness.data() + 1 && successor.size() + 1 == witness.size();
  return follows && head.witness + 2 < leaves_.size() ? head.depth - 1 : 0;
}

SuffixTree::Head SuffixTree::insert_leaf(std::uint32_t leaf, Head previous) {
  const Offset length = depth_of(leaf | leaf_bit);
  const Offset proven = proven_depth(previous);
  Head head;
  head.node = nodes_[previous.node].link != none ? nodes_[previous.node].link : nodes_[previous.parent].link;
  if (head.node == none) head.node = root;
  for (;;) {
    const Offset depth = nodes_[head.node].depth;
    if (depth + 1 == nodes_[previous.node].depth) nodes_[previous.node].link = head.node;
    if (depth == length) return head;
    const Ref child = child_of(head.node, symbol(leaf, depth));
    if (child == none) {
      arcs_.emplace(arc(head.node, symbol(leaf, depth)), leaf | leaf_bit);
      return head;
    }
    const Offset arc_end = depth_of(child);
    Offset agreed = std::clamp(proven, depth + 1, arc_end);
    for (; agreed < arc_end && symbol(leaf, agreed) == symbol(witness_of(child), agreed); ++agreed) ++steps_;
    const bool passes = agreed == arc_end && (child & leaf_bit) == 0;
    head = {passes ? child : split(head.node, child, agreed), head.node};
  }
}

SuffixTree::Ref SuffixTree::split(Ref parent, Ref child, Offset depth) {
  const auto node = static_cast<Ref>(nodes_.size());
  const std::uint32_t witness = witness_of(child);
  nodes_.push_back({depth, witness, none});
  deepest_node_ = std::max(deepest_node_, depth);
  arcs_[arc(parent, symbol(witness, nodes_[parent].depth))] = node;
  if (depth < depth_of(child)) arcs_.emplace(arc(node, symbol(witness, depth)), child);
  return node;
}

// Walks down from `node`, whose path `text` starts with, and leaves it at the last node passed.
bool SuffixTree::is_repeated(std::string_view text, Ref& node) {
  const auto byte_at = [&](Offset depth) { return static_cast<unsigned char>(text[depth]); };
  while (nodes_[node].depth < text.size()) {
    const Ref child = child_of(node, byte_at(nodes_[node].depth));
    if ((child & leaf_bit) != 0) return false;  // No arc, or a terminal one.
    const Node& below = nodes_[child];
    for (Offset depth = nodes_[node].depth + 1; depth < below.depth; ++depth, ++steps_) {
      if (depth == text.size()) return true;
      if (symbol(below.witness, depth) != byte_at(depth)) return false;
    }
    node = child;
  }
  return true;
}

Offset SuffixTree::shorten_until_repeated(std::string_view common, Offset length, Offset known) {
  for (Ref node = root; length > known; --length) {
    if (is_repeated(common.substr(common.size() - length), node)) return length;
    node = nodes_[node].link != none ? nodes_[node].link : root;
  }
  return known;
}

Offset SuffixTree::repeated_suffix(std::string_view common, Offset known) {
  // No leaf is deeper than the limit, so a run of that length may share any.
  const Offset most = std::min(static_cast<Offset>(common.size()), depth_limit_ - 1);
  while (known < most) {
    const Offset length = std::min(most, std::max(2 * known, known + 1));
    if (Ref node = root; !is_repeated(common.substr(common.size() - length), node)) {
      return shorten_until_repeated(common, length - 1, known);
    }
    known = length;
  }
  return known;
}

Offset SuffixTree::any_repeated_suffix(std::string_view common, Offset known) {
  const Offset most = std::min({static_cast<Offset>(common.size()), depth_limit_ - 1, deepest_node_});
  return shorten_until_repeated(common, most, known);
}

}  // namespace stoa
