// The tree while it grows: a compacted trie of chosen suffixes, each cut off at the depth limit.
//
// It differs from McCreight's tree in that a suffix need not have its successor in it. So a node can lack a
// suffix link, and an insertion skips along arcs without comparing only when it has proof that the path
// exists.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

class SuffixTree {
 public:
  explicit SuffixTree(Offset depth_limit);

  /// Adds a leaf for each suffix of `text` that starts in [begin, end), longest first. The text is
  /// borrowed for the life of the tree.
  void insert(std::string_view text, Offset begin, Offset end);

  /// The length of the longest suffix of `common` that has two or more leaves below it, found by doubling
  /// from `known`, which is the least result. It assumes that a repeated string's suffixes are repeated.
  Offset repeated_suffix(std::string_view common, Offset known);

  /// The same without the assumption, at the cost of trying every length that a node could have.
  Offset any_repeated_suffix(std::string_view common, Offset known);

  std::size_t leaves() const { return leaves_.size(); }
  /// Arcs followed and symbols compared so far: the unit of the paper's theorems.
  std::uint64_t steps() const { return steps_; }

 private:
  /// A node's index, or a leaf's with leaf_bit.
  using Ref = std::uint32_t;
  static constexpr Ref root = 0;
  static constexpr Ref none = UINT32_MAX;
  static constexpr Ref leaf_bit = Ref{1} << 31;
  static constexpr unsigned end_symbol = 256;  // The paper's #.

  /// Two or more leaves lie below a node. If they are equal to the end of their labels, it has no arcs.
  struct Node {
    Offset depth = 0;
    std::uint32_t witness = 0;  // A leaf below, which spells the path.
    Ref link = none;
  };
  /// Where the last leaf was hung.
  struct Head {
    Ref node = root;
    Ref parent = root;
  };

  Head insert_leaf(std::uint32_t leaf, Head previous);
  Offset proven_depth(Head previous) const;
  Ref split(Ref parent, Ref child, Offset depth);
  bool is_repeated(std::string_view text, Ref& node);
  Offset shorten_until_repeated(std::string_view common, Offset length, Offset known);

  unsigned symbol(std::uint32_t leaf, Offset depth) const {
    return depth < leaves_[leaf].size() ? static_cast<unsigned char>(leaves_[leaf][depth]) : end_symbol;
  }
  Offset depth_of(Ref ref) const;
  std::uint32_t witness_of(Ref ref) const {
    return (ref & leaf_bit) != 0 ? ref & ~leaf_bit : nodes_[ref].witness;
  }
  static std::uint64_t arc(Ref node, unsigned first) { return std::uint64_t{node} << 9 | first; }
  Ref child_of(Ref node, unsigned first);

  Offset depth_limit_;
  Offset deepest_node_ = 0;
  std::uint64_t steps_ = 0;
  std::vector<std::string_view> leaves_;  // Whole suffixes.
  std::vector<Node> nodes_;
  std::unordered_map<std::uint64_t, Ref> arcs_;
};

}  // namespace stoa
