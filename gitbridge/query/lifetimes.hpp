// When lines came and went, for 64 lines at once: each commit gets a word with a bit for each line.
//
// A line is added by a commit that holds it while no parent does, and removed by one that lacks it while a
// parent holds it. But a merge removes nothing if a parent that lacks the line has in its history every
// addition that the holding parent has: that side has seen the line, and removed it itself.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/query/holdings.hpp"
#include "gitbridge/query/results.hpp"

namespace stoa::git {

class Lifetimes {
 public:
  static constexpr std::size_t batch_size = 64;

  /// Covers the selected commits and their ancestors, or only those along first parents.
  Lifetimes(const Area& area, bool first_parent);

  /// Says that the line with this number in the next batch stands in a holding. Those of one line never
  /// overlap.
  void mark(std::size_t line, const Holding& holding);
  /// Fills in `added`, `removed`, `in_head` and `timeline` of the marked lines, and starts the next batch.
  void describe(std::span<Span> lines);
  /// The selected commits that hold any line described so far.
  std::uint64_t commits_seen() const;
  void set_head(CommitId head) { head_place_ = area_.snapshot().state.subtree(head).begin; }

 private:
  using Bits = std::uint64_t;
  /// A commit, by its index in an order that has parents first.
  using Step = std::uint32_t;
  struct Birth {
    Step step;
    Bits line;
  };
  /// A merge lacks lines that one parent holds and another lacks.
  struct Doubt {
    Step merge;
    Step holder;
    Step lacker;
    Bits lines;  // Cleared as they turn out to have an addition that the lacker never saw.
  };

  std::span<const Step> parents(Step step) const {
    return std::span(parent_list_)
        .subspan(parent_starts_[step], parent_starts_[step + 1] - parent_starts_[step]);
  }
  void find_turns(std::vector<Birth>& births, std::vector<std::pair<Step, Bits>>& losses,
                  std::vector<Doubt>& doubts) const;
  void settle(std::span<const Birth> births, std::vector<Doubt>& doubts);

  const Area& area_;
  std::vector<CommitId> commits_;  // By step, as are the next three.
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> ranks_;
  std::vector<std::uint32_t> parent_starts_ = {0};
  std::vector<Step> parent_list_;
  std::uint32_t head_place_ = UINT32_MAX;

  std::vector<Bits> by_place_;  // While marking, where each line's holding begins or ends.
  std::vector<Bits> held_;
  std::vector<Bits> born_;
  std::vector<bool> seen_;
};

}  // namespace stoa::git
