// When lines came and went, for 64 lines at once: each commit gets a word with a bit for each line.
//
// A line is added by a commit that holds it while no parent does, and removed by one that lacks it while a
// parent holds it. But a merge counts only if git's three-way merge would have kept the line. If a merge base
// holds it and another parent lacks it, that side removed it, and the merge only brings that in.
//
// With base B holding a line, side S dropping it and main M keeping it, S removes it and their merge does
// not. If M added the line after B and the merge lacks it, the merge removes it.
//
// Steps put parents before children. A batch takes one pass over all commits, so n lines take n / 64 passes,
// and a walk to the merge bases for each merge that lacks a line of a parent.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "gitbridge/query/results.hpp"
#include "gitbridge/query/scoped_snapshot.hpp"

namespace stoa::git {

class Lifetimes {
 public:
  static constexpr std::size_t batch_size = 64;

  /// Covers the selected commits and their ancestors, or only those along first parents.
  explicit Lifetimes(const ScopedSnapshot& scoped);

  /// Says that the line with this number in the next batch stands in a file. Those of one line never
  /// overlap.
  void mark(std::size_t line, const CommittedFile& file);
  /// Fills in `added`, `removed`, `in_head` and `timeline` of the marked lines, and starts the next batch.
  void describe(std::span<Span> lines);
  /// The selected commits that hold any line described so far.
  std::uint64_t commits_seen() const;
  void set_head(CommitId head) { head_preorder_ = scoped_.snapshot().state.subtree(head).begin; }

 private:
  using Bits = std::uint64_t;
  /// A commit, by its index in an order that has parents first.
  using Step = std::uint32_t;

  std::span<const Step> parents(Step step) const {
    return std::span(parent_list_)
        .subspan(parent_starts_[step], parent_starts_[step + 1] - parent_starts_[step]);
  }
  void fill_timelines(std::span<Span> lines);
  Bits removed_by(Step step);
  Bits held_by_all_bases(Step topic, Step main, Bits lines);
  const std::vector<Step>& merge_bases(Step one, Step other);
  bool keeps_untracked_files(Step stash, Step parent) const;

  const ScopedSnapshot& scoped_;
  std::vector<CommitId> commits_;  // By step, as are the next three.
  std::vector<std::uint32_t> preorders_;
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> parent_starts_ = {0};
  std::vector<Step> parent_list_;
  std::uint32_t head_preorder_ = UINT32_MAX;

  std::vector<Bits> by_preorder_;  // While marking, where each line's file begins or ends.
  std::vector<Bits> held_;
  std::unordered_map<std::uint64_t, std::vector<Step>> merge_bases_;  // By pair.
  std::vector<std::uint8_t> colours_;                                 // All 0 between calls of merge_bases().
  std::vector<bool> seen_;
};

}  // namespace stoa::git
