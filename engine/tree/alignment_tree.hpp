// The suffix tree of alignment, for any number of strings, grown as in the paper.
//
// The idea. Each position of each string either *owns* a leaf, or *shares* the leaf of the position that it
// was copied from. A shared leaf stands for suffixes that part at an edit, so its arc is labelled α′(β/δ)γ.
// Those labels are not written out: they are the runs, which lead from a leaf to all who share it.
//
// The invariant. A position shares a leaf only if its run goes on for at least that leaf's depth. Then every
// edit lies on a terminal arc. So before each edit a string owns α*, the longest end of the run that has two
// or more leaves below it. Owning more is always correct.
//
// An example. For aaabaa(abba/baabb)aba#, step A finds αᵃ = baa in the parent's tree and inserts the suffixes
// that start in baa·baabb. Those make aabaa repeat, so step B finds α* = aabaa and inserts two more. Step C,
// in which the remaining positions come to share the parent's leaves, is only the runs being kept.
//
// More strings than two break the paper's lemmas: a new leaf can deepen an old one past an earlier edit, and
// a repeated string's suffix need not be repeated. settle() mends both. A byte keeps its address through all
// copies, so an edit is filed under the address of the byte before it, and a leaf that got deeper looks up
// the addresses along its label to find the edits that it has overtaken.
//
// The cost. Steps A to C take O(|α*| + |δ|) steps for an edit, and those to the depth of its first leaf.
// Settling a new edit takes one for each byte of its run, up to the depth of the deepest node. The space is a
// constant for each leaf and new byte, and O(log runs) for each run.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tree/suffix_tree.hpp"

namespace stoa {

class AlignmentTree {
 public:
  using Suffix = SuffixTree::Suffix;

  /// A run, and how many of its last positions the string owns.
  struct Common : Run {
    /// If the tree is asked, the caller gives the least that the string must own, and it becomes α*.
    Offset owned = 0;
    /// The caller must clear this for a run that ends both strings, and for one whose leaves may lie in
    /// another tree.
    bool asks_tree = true;
    Offset repeated_in_parent = 0;  ///< This is αᵃ, as step A found it.
  };

  /// Says whether the tree keeps a copy of each string's new bytes, or the caller keeps all strings alive.
  enum class Bytes { copied, borrowed };

  /// Its strings get the ids from `first` on. A parent before that lies in another tree.
  AlignmentTree(VersionId first, Offset depth_limit, Bytes bytes)
      : first_(first), bytes_(bytes), trie_(depth_limit) {}

  /// Adds a string by steps A, B and C, and returns its id. The runs must be true copies and in order, and
  /// none may be empty.
  VersionId add(std::string_view text, std::span<const Common> runs);
  /// Restores the invariant. The result does not depend on when, or how often, it was called before.
  void settle();

  bool holds(VersionId version) const { return version >= first_ && number_of(version) < members_.size(); }
  VersionId id_of(std::uint32_t string) const;
  const Rope& text(VersionId version) const { return trie_.string(number_of(version)); }
  std::span<const Common> runs_of(VersionId version) const { return members_[number_of(version)].runs; }
  const SuffixTree& trie() const { return trie_; }
  /// Returns whether no run waits for settle().
  bool is_settled() const { return unsettled_.empty(); }

  /// Calls `found` for each run by which another string shares the leaf of this suffix directly.
  void for_each_sharer(Suffix suffix, const std::function<void(Suffix, const Run&)>& found) const;

 private:
  struct RunId {
    std::uint32_t string = 0;
    std::uint32_t number = 0;

    auto operator<=>(const RunId&) const = default;
  };
  /// Runs of about the same length lie together, by their start in the parent. So those that cover a position
  /// are a few ranges, however long some are.
  struct Sharer {
    int length_bits = 0;
    Offset parent_offset = 0;
    RunId run;

    auto operator<=>(const Sharer&) const = default;
  };
  struct Member {
    std::vector<Common> runs;
    std::set<Sharer> sharers;
  };

  std::uint32_t number_of(VersionId version) const;
  Rope rope_for(std::string_view text, std::span<const Common> runs);
  SuffixTree::Slice slice_of(std::uint32_t string, const Run& run) const {
    return {&trie_.string(string), run.offset, run.end()};
  }
  /// Inserts a leaf for each position of a new string that its runs do not share.
  void insert_owned(std::uint32_t string);
  /// Makes the string own the last `length` positions of a run, which must be no fewer than it does.
  void own(std::uint32_t string, Common& run, Offset length);
  /// Files the runs of a new string under their parents and their edits, and marks them for settle().
  void keep_runs(std::uint32_t string);
  /// Marks for settle() each run whose edit the deepened leaf has overtaken.
  void unsettle_edits_within(const SuffixTree::Deepening& deepening);

  VersionId first_;
  Bytes bytes_;
  SuffixTree trie_;
  std::deque<std::string> copies_;
  std::vector<Member> members_;
  std::multimap<const char*, RunId> edits_;  // The key is the address of the run's last byte.
  std::map<RunId, Offset> unsettled_;  // An end of the run, up to this long, may be repeated and not owned.
};

}  // namespace stoa
