// A compacted trie of chosen suffixes of several strings, each cut off at the depth limit.
//
// Suffixes go in longest first, as in McCreight's algorithm: after the leaf for abcd has been hung below the
// node abc, the one for bcd starts from that node's suffix link, bc, and not from the root. But here a suffix
// need not have its successor in the tree. So a node can lack a link, and an insertion skips along arcs
// without comparing only when it has proof that the path exists.
//
// The invariant: a string is *repeated*, which means that two or more leaves lie below it, exactly if its
// path ends on a node or on an arc to one. Inserting n suffixes in a row takes O(n) steps beyond the depth of
// the first, where links exist. A step finds an arc by hashing or compares a byte, and finds that in a rope.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/tree/arc_table.hpp"
#include "engine/tree/rope.hpp"

namespace stoa {

class SuffixTree {
 public:
  /// A node or a leaf.
  using Vertex = std::uint32_t;
  static constexpr Vertex root = 0;

  struct Suffix {
    std::uint32_t string = 0;  ///< Strings count from 0.
    Offset position = 0;

    auto operator<=>(const Suffix&) const = default;
  };
  struct Slice {
    const Rope* text = nullptr;
    Offset begin = 0;
    Offset end = 0;

    Offset size() const { return end - begin; }
    Slice last(Offset length) const { return {text, end - length, end}; }
  };
  /// The prefixes of a leaf's suffix that are longer than `from`, up to `to`, have become repeated.
  struct Deepening {
    Suffix leaf;
    Offset from = 0;
    Offset to = 0;
  };

  explicit SuffixTree(Offset depth_limit);

  /// Adds a string without any leaves.
  void add_string(Rope text) { strings_.push_back(std::move(text)); }
  /// Adds a leaf for each suffix that starts in [begin, end). None of them may have one.
  void insert(std::uint32_t string, Offset begin, Offset end);
  /// Returns what the insertions since the last call did to the leaves of all strings but the newest.
  std::vector<Deepening> take_deepenings();

  /// Returns the length of the longest repeated suffix of `common` that is below the depth limit, but at
  /// least `known`. It doubles the length, on the assumption that a repeated string's suffixes are repeated.
  Offset repeated_suffix(Slice common, Offset known) const;
  /// Returns the same without that assumption, at the cost of trying every length that a node could have.
  Offset any_repeated_suffix(Slice common, Offset known) const;

  /// Returns the highest node whose path starts with `path`, or else the leaf on whose arc `path` sets out.
  /// Of that arc, only the first symbol is compared. `path` must be no longer than the depth limit.
  std::optional<Vertex> find(Slice path) const;
  /// Returns the suffixes of the leaves at or below a vertex, or nothing if there are more than `most`.
  std::optional<std::vector<Suffix>> leaves_below(Vertex vertex, std::size_t most) const;

  static bool is_leaf(Vertex vertex) { return (vertex & leaf_bit) != 0; }
  std::vector<Vertex> children_of(Vertex node) const;
  /// Returns the length of a vertex's path. That of a whole suffix counts the end, the paper's #, as a
  /// symbol.
  Offset depth_of(Vertex vertex) const;
  /// Returns a suffix that starts with the vertex's path. For a leaf, that is its own.
  Suffix suffix_of(Vertex vertex) const { return leaves_[witness_of(vertex)]; }

  const Rope& string(std::uint32_t number) const { return strings_[number]; }
  Offset depth_limit() const { return depth_limit_; }
  std::size_t leaves() const { return leaves_.size(); }
  /// Returns how many arcs have been followed and symbols compared, which is the unit of the paper's
  /// theorems.
  std::uint64_t steps() const { return steps_; }

 private:
  static constexpr std::uint32_t none = ArcTable::none;
  static constexpr Vertex leaf_bit = Vertex{1} << 31;
  static constexpr unsigned end_symbol = 256;

  struct Node {
    Offset depth = 0;
    std::uint32_t witness = 0;  // This leaf lies below, and so spells the path.
    Vertex link = none;
    std::uint32_t first_arc = none;
  };
  /// An arc has no label if its leaf's path ends at the node, and is then not among `arcs_by_symbol_`.
  struct Arc {
    Vertex child = none;
    std::uint32_t next = none;
  };
  /// Where the last leaf was hung.
  struct Head {
    Vertex node = root;
    Vertex parent = root;
  };

  /// Finds or makes the node to hang the leaf from. `previous` is where the leaf one position earlier was
  /// hung, or the root.
  Head insert_leaf(Vertex leaf, Head previous);
  /// Returns how deep the next leaf's path is known to exist, so that it need not be compared.
  Offset proven_depth(Head previous) const;
  /// Returns how deep the two paths agree, given that they do down to `known`.
  Offset agreement(Vertex leaf, Vertex other, Offset known) const;
  /// Puts a new node at `depth` on an arc that leaves `parent`, and returns it.
  Vertex split(Vertex parent, std::uint32_t arc, Offset depth);
  void hang(Vertex child, Vertex node);
  void note_deepening(Vertex leaf, Offset from, Offset to);
  /// Does what find() does, but sets out from `node`, whose path `path` must start with. It leaves `node` at
  /// the last one that it passed.
  std::optional<Vertex> descend(Slice path, Vertex& node) const;
  bool is_repeated(Slice path, Vertex& node) const;
  /// Returns the longest length, from `length` down to `known`, at which the end of `common` is repeated.
  Offset shorten_until_repeated(Slice common, Offset length, Offset known) const;

  std::uint32_t witness_of(Vertex vertex) const {
    return is_leaf(vertex) ? vertex & ~leaf_bit : nodes_[vertex].witness;
  }
  unsigned symbol(Vertex vertex, Offset depth) const;
  std::uint32_t arc_from(Vertex node, unsigned first) const;

  Offset depth_limit_;
  Offset deepest_node_ = 0;
  mutable std::uint64_t steps_ = 0;
  std::deque<Rope> strings_;
  std::vector<Suffix> leaves_;
  std::vector<Node> nodes_;
  std::vector<Arc> arcs_;
  ArcTable arcs_by_symbol_;
  std::vector<Deepening> deepenings_;
};

}  // namespace stoa
