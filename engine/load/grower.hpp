// The way into a segment by the paper's algorithm: an AlignmentTree decides which leaves exist.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/load/draft.hpp"
#include "engine/tree/alignment_tree.hpp"

namespace stoa {

/// Grows the tree of one segment. It keeps the texts of all its versions.
class Grower {
 public:
  Grower(VersionId first, Offset depth_limit)
      : first_(first), tree_(first, depth_limit, AlignmentTree::Bytes::borrowed) {}

  /// Returns the version's chain as it will be stored.
  std::uint32_t add(Draft draft);
  /// The bytes of the segment's file. There must be at least one version.
  std::string finish() &&;

  std::size_t leaves() const { return tree_.trie().leaves(); }
  std::size_t text_bytes() const { return text_bytes_; }

 private:
  void take_ownership_from_tree(VersionId version, Draft& draft) const;

  VersionId first_;
  AlignmentTree tree_;
  std::vector<Draft> drafts_;
  std::vector<bool> shares_older_leaves_;
  std::size_t text_bytes_ = 0;
};

}  // namespace stoa
