// Copies the anchors of a version's parents through its runs: one step of a descent.
//
// A run takes along the anchors in the part of it that is shared. If that brings all anchors of one parent,
// in their order and none besides, the version is that parent's *twin*. A visitor can then take over what it
// knows of the parent without a look at them.
//
// The cost is a few loads for each run, and a copy of each anchor that the version shares.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "engine/segment/record.hpp"
#include "engine/tunables.hpp"

namespace stoa {

struct PlainAnchor {
  Offset position = 0;

  PlainAnchor through(const StoredRun& run) const { return {position + run.offset - run.parent_offset}; }
};

/// A version on its visit. Its children inherit from it as the visit leaves it.
template <class Anchor, class Note = std::monostate>
struct AnchoredVersion {
  VersionId version{};
  std::vector<Anchor> anchors;  ///< There is at least one, and they are sorted and distinct.
  /// This is the parent whose anchors these are, all of them and in the same order, if there is one.
  std::optional<VersionId> twin;
  bool runs_overlap = false;  ///< Two of the runs that brought them copy the same bytes of that parent.
  Note note{};                ///< It is the visitor's own, and starts as the twin's.
};

/// An Anchor has a `position`, and `through(run)` gives its copy in the run's version.
template <class Anchor, class Note>
class Inheritance {
 public:
  using Visited = AnchoredVersion<Anchor, Note>;

  /// Adds a parent of the next version. It must have anchors, and stay as it is until pass_to() returns.
  void add_parent(const Visited& parent) { parents_.push_back({&parent}); }

  /// Gives a version without anchors those of the parents that were added, and forgets the parents.
  void pass_to(const Record& record, Visited& visited) {
    if (!parents_.empty()) take_anchors(record, visited);
    parents_.clear();
  }

 private:
  struct Parent {
    const Visited* visited = nullptr;
    std::size_t next = 0;  ///< This is its first anchor after the last run from it.
  };

  /// Returns the index of the first anchor at or after a position, which as a rule is `guess`.
  static std::size_t first_from(const std::vector<Anchor>& anchors, Offset position, std::size_t guess) {
    if ((guess == anchors.size() || anchors[guess].position >= position) &&
        (guess == 0 || anchors[guess - 1].position < position))
      return guess;
    return static_cast<std::size_t>(std::ranges::lower_bound(anchors, position, {}, &Anchor::position) -
                                    anchors.begin());
  }

  /// Lists the runs that may hold an anchor. Of thousands of runs few do, so the parents' texts are cut
  /// into zones, and a run is passed over if it ends before the first anchor from its zone on.
  void sift_runs(const Record record) {
    constexpr std::uint32_t zones = 255;
    Offset highest = 0;
    for (const Parent& parent : parents_)
      highest = std::max(highest, parent.visited->anchors.back().position);
    const auto zone_bits = static_cast<unsigned>(std::bit_width(highest / zones));
    std::array<Offset, zones + 1> first_anchors;
    first_anchors.fill(UINT32_MAX);
    for (const Parent& parent : parents_) {
      for (const Anchor& anchor : parent.visited->anchors) {
        Offset& first = first_anchors[anchor.position >> zone_bits];
        first = std::min(first, anchor.position);
      }
    }
    for (std::uint32_t zone = zones; zone > 0; --zone)
      first_anchors[zone - 1] = std::min(first_anchors[zone - 1], first_anchors[zone]);
    sifted_.resize(std::max<std::size_t>(sifted_.size(), record.runs()));
    std::uint32_t* end = sifted_.data();
    // Each number is stored and then kept or overwritten, which spares a branch that could not be
    // predicted.
    for (std::uint32_t number = 0; number < record.runs(); ++number) {
      const ByteRange source = record.source_of(number);
      *end = number;
      end += first_anchors[std::min(source.begin >> zone_bits, zones)] < source.end ? 1 : 0;
    }
    runs_sifted_ = static_cast<std::uint32_t>(end - sifted_.data());
  }

  // The record is taken by value, so that it can stay in registers.
  void take_anchors(const Record record, Visited& visited) {
    const bool sifts = record.runs() > tunables::unsifted_runs + parents_.front().visited->anchors.size();
    if (sifts) sift_runs(record);
    const Visited* source = nullptr;
    bool is_twin = true;
    Offset covered = 0;
    visited.runs_overlap = false;
    auto parent = parents_.begin();
    for (std::uint32_t index = 0, runs = sifts ? runs_sifted_ : record.runs(); index < runs; ++index) {
      const std::uint32_t number = sifts ? sifted_[index] : index;
      if (const VersionId id = record.parent_of(number); id != parent->visited->version) {
        const auto other =
            std::ranges::find(parents_, id, [](const Parent& one) { return one.visited->version; });
        if (other == parents_.end()) continue;
        parent = other;
      }
      const std::vector<Anchor>& anchors = parent->visited->anchors;
      const ByteRange copied = record.source_of(number);
      const std::size_t first = first_from(anchors, copied.begin, parent->next);
      parent->next = first;
      if (first == anchors.size() || anchors[first].position >= copied.end) continue;

      const StoredRun run = record.run(number);
      const std::size_t taken = visited.anchors.size();
      parent->next = first_from(anchors, run.parent_offset + run.shared, first + 1);
      if (parent->next == first) continue;
      const auto begin = anchors.begin() + static_cast<std::ptrdiff_t>(first);
      visited.anchors.insert(visited.anchors.end(), begin,
                             begin + static_cast<std::ptrdiff_t>(parent->next - first));
      for (Anchor& anchor : std::span(visited.anchors).subspan(taken)) anchor = anchor.through(run);
      is_twin &= (source == nullptr || source == parent->visited) && first == taken;
      visited.runs_overlap |= run.parent_offset < covered;
      source = parent->visited;
      covered = copied.end;
    }
    if (source == nullptr || !is_twin || visited.anchors.size() != source->anchors.size()) return;
    visited.twin = source->version;
    visited.note = source->note;
  }

  std::vector<Parent> parents_;
  std::vector<std::uint32_t> sifted_;
  std::uint32_t runs_sifted_ = 0;
};

}  // namespace stoa
