// The paper's incremental construction, for any number of strings.
//
// Each position of each version either owns a leaf, or shares the leaf of the position that it was copied
// from. The invariant: a position shares a leaf only if its run goes on for at least that leaf's depth. Then
// every edit (β/δ) lies on a terminal arc. So before each edit a version owns α*, the longest end of the run
// that has two or more leaves below it. Owning more is always correct.
//
// For aaabaa(abba/baabb)aba#, step A finds αᵃ = baa in the parent's tree and inserts the suffixes that start
// in baa·baabb. Those make aabaa repeat, so step B finds α* = aabaa and inserts two more. Step C, in which
// the remaining positions come to share the parent's leaves, is only the alignment being kept.
//
// With more strings, a new leaf can deepen an old one past an earlier edit, and a repeated string's suffix
// need not be repeated. settle() mends both, by going over all edits until none has to own more.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/load/draft.hpp"
#include "engine/tree/suffix_tree.hpp"

namespace stoa {

/// Grows the tree of one segment. It keeps the texts of all its versions.
class Grower {
 public:
  /// What steps A and B found before one edit, as lengths.
  struct Edit {
    Offset repeated_in_parent = 0;  ///< αᵃ
    Offset repeated_suffix = 0;     ///< α*
  };

  Grower(VersionId first, Offset depth_limit)
      : first_(first), depth_limit_(depth_limit), tree_(depth_limit) {}

  /// Takes steps in proportion to the edits and the repeats around them, not to the text.
  std::uint32_t add(Draft draft);
  /// Restores the invariant for all versions.
  void settle();
  /// Settles, and returns the bytes of the segment's file. There must be at least one version.
  std::string finish() &&;

  VersionId last_id() const {
    return VersionId{static_cast<std::uint32_t>(first_) + static_cast<std::uint32_t>(members_.size()) - 1};
  }
  std::size_t leaves() const { return tree_.leaves(); }
  const SuffixTree& tree() const { return tree_; }
  std::size_t text_bytes() const { return text_bytes_; }
  /// One for each run of the version added last.
  const std::vector<Edit>& last_edits() const { return last_edits_; }

 private:
  struct Member {
    std::shared_ptr<const Text> text;
    std::vector<StoredRun> runs;
    std::uint32_t chain = 0;
    Label label = 0;
    bool shares_older_leaves = false;
  };

  bool has_all_leaves_here(VersionId version) const;
  bool can_trim(const StoredRun& run) const { return !run.ends_text && has_all_leaves_here(run.parent); }
  void insert_edits(Member& member);
  void own(const Member& member, StoredRun& run, Offset length);

  VersionId first_;
  Offset depth_limit_;
  SuffixTree tree_;
  std::vector<Member> members_;
  std::vector<Edit> last_edits_;
  std::size_t text_bytes_ = 0;
};

}  // namespace stoa
