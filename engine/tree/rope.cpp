#include "engine/tree/rope.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "base/strings.hpp"

namespace stoa {

Rope::Rope(std::string_view bytes) {
  if (!bytes.empty())
    root_ = std::make_shared<const Node>(Node{static_cast<Offset>(bytes.size()), 0, bytes.data()});
}

std::string_view Rope::piece_at(Offset position) const {
  assert(position < size());
  const Node* node = root_.get();
  while (node->bytes == nullptr) {
    if (position < node->left->size) {
      node = node->left.get();
    } else {
      position -= node->left->size;
      node = node->right.get();
    }
  }
  return {node->bytes + position, node->size - position};
}

Rope Rope::slice(Offset begin, Offset end) const {
  assert(begin <= end && end <= size());
  return Rope(part_of(root_, begin, end));
}

std::string Rope::bytes(Offset begin, Offset end) const {
  std::string joined;
  joined.reserve(end - begin);
  while (joined.size() < end - begin) {
    const Offset position = begin + static_cast<Offset>(joined.size());
    joined += piece_at(position).substr(0, end - position);
  }
  return joined;
}

Rope::Tree Rope::parent_of(const Tree& left, const Tree& right) {
  assert(std::abs(left->height - right->height) <= 1);
  return std::make_shared<const Node>(
      Node{left->size + right->size, std::max(left->height, right->height) + 1, nullptr, left, right});
}

Rope::Tree Rope::balanced(const Tree& left, const Tree& right) {
  if (left->height > right->height + 1) {
    const Tree& inner = left->right;
    if (left->left->height >= inner->height) return parent_of(left->left, parent_of(inner, right));
    return parent_of(parent_of(left->left, inner->left), parent_of(inner->right, right));
  }
  if (right->height > left->height + 1) {
    const Tree& inner = right->left;
    if (right->right->height >= inner->height) return parent_of(parent_of(left, inner), right->right);
    return parent_of(parent_of(left, inner->left), parent_of(inner->right, right->right));
  }
  return parent_of(left, right);
}

Rope::Tree Rope::join(const Tree& left, const Tree& right) {
  if (!left || !right) return left ? left : right;
  if (left->height > right->height + 1) return balanced(left->left, join(left->right, right));
  if (right->height > left->height + 1) return balanced(join(left, right->left), right->right);
  return parent_of(left, right);
}

Rope::Tree Rope::part_of(const Tree& tree, Offset begin, Offset end) {
  if (begin >= end) return nullptr;
  if (begin == 0 && end == tree->size) return tree;
  if (tree->bytes != nullptr) return Rope(std::string_view(tree->bytes + begin, end - begin)).root_;
  const Offset middle = tree->left->size;
  return join(part_of(tree->left, begin, std::min(end, middle)),
              part_of(tree->right, std::max(begin, middle) - middle, std::max(end, middle) - middle));
}

Offset common_prefix(const Rope& one, Offset in_one, const Rope& other, Offset in_other, Offset most) {
  most = std::min({most, one.size() - in_one, other.size() - in_other});
  Offset agreed = 0;
  while (agreed < most) {
    const std::string_view piece = one.piece_at(in_one + agreed).substr(0, most - agreed);
    const std::string_view rival = other.piece_at(in_other + agreed).substr(0, piece.size());
    // Pieces that were copied from one place have one address, and need no comparing.
    const Offset same =
        piece.data() == rival.data() ? static_cast<Offset>(rival.size()) : common_prefix(piece, rival);
    agreed += same;
    if (same < rival.size()) break;
  }
  return agreed;
}

}  // namespace stoa
