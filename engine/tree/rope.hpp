// A string made of pieces of other strings, so that a version costs space for its edits and not for its text.
//
// It is a balanced (AVL) tree whose leaves point at bytes that lie elsewhere. Nodes never change, so a slice
// or a join builds only those along one or two paths, and shares the rest: O(log pieces) in time and space.
// A byte keeps its address however often it is copied from rope to rope.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <stoa/alignment.hpp>

namespace stoa {

class Rope {
 public:
  Rope() = default;
  /// The bytes must outlive all ropes that are made from this one.
  explicit Rope(std::string_view bytes);

  Offset size() const { return root_ ? root_->size : 0; }
  /// Returns the bytes from `position`, which must be below size(), to the end of its piece.
  std::string_view piece_at(Offset position) const;
  /// These take a range within the rope.
  Rope slice(Offset begin, Offset end) const;
  std::string bytes(Offset begin, Offset end) const;
  Rope operator+(const Rope& after) const { return Rope(join(root_, after.root_)); }

 private:
  struct Node;
  using Tree = std::shared_ptr<const Node>;
  struct Node {
    Offset size = 0;
    int height = 0;
    const char* bytes = nullptr;  // Only a leaf has them, and it has no children.
    Tree left;
    Tree right;
  };

  explicit Rope(Tree root) : root_(std::move(root)) {}
  static Tree parent_of(const Tree& left, const Tree& right);
  /// Joins two trees whose heights differ by at most 2, which one rotation or two mend.
  static Tree balanced(const Tree& left, const Tree& right);
  static Tree join(const Tree& left, const Tree& right);
  static Tree part_of(const Tree& tree, Offset begin, Offset end);

  Tree root_;
};

/// Returns how many bytes two ropes have in common from these positions on, up to `most`.
Offset common_prefix(const Rope& one, Offset in_one, const Rope& other, Offset in_other, Offset most);

}  // namespace stoa
