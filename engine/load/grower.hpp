// The way into a segment by the paper's algorithm. Before each edit a version owns only α*, which the tree
// that holds the leaves to share decides: the one that grows here, or that of a stored segment.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/load/draft.hpp"
#include "engine/load/trimming.hpp"
#include "engine/tree/alignment_tree.hpp"

namespace stoa {

/// Grows the tree of one segment. It keeps the texts of all its versions.
class Grower {
 public:
  /// The trimmer must outlive it. Without one, nothing is trimmed.
  Grower(VersionId first, Offset depth_limit, StoredTrimmer* trimmer)
      : first_(first), trimmer_(trimmer), tree_(first, depth_limit, AlignmentTree::Bytes::borrowed) {}

  /// Adds a version, and returns its chain as it will be stored.
  std::uint32_t add(Draft draft);
  /// Returns the bytes of the segment's file, which is never larger than it would be untrimmed. At least one
  /// version must have been added.
  std::string finish() &&;

  std::size_t leaves() const { return tree_.trie().leaves(); }
  std::size_t text_bytes() const { return text_bytes_; }

 private:
  /// Sets how much each run of the draft shares, from what the tree says that the version must own.
  void take_ownership_from_tree(VersionId version, Draft& draft) const;

  std::string write(std::span<const Fork> older_forks) const;

  VersionId first_;
  StoredTrimmer* trimmer_;
  AlignmentTree tree_;
  std::vector<Draft> drafts_;
  std::vector<Fork> older_forks_;
  std::size_t text_bytes_ = 0;
};

}  // namespace stoa
