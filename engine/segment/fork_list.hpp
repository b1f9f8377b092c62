// Where terminal arcs fork: the paper's (β/δ), as one record for each trimmed edit.
//
// The positions before an edit that share leaves all follow those leaves' labels up to the same byte, where
// their run ends. A slot stands for the byte at which an occurrence *ends*, so all their paths reach the same
// slot, each at its own depth. The record is that slot and the least of those depths. A search that passes
// the slot at that depth or more must take the leaf as a candidate, as the rest may match the other
// alternative.
//
// Records are sorted and gap-coded, in two to four bytes each. Every 64th is listed apart, to start from.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <stoa/alignment.hpp>

#include "base/checked_file.hpp"

namespace stoa {

struct Fork {
  std::uint64_t slot = 0;
  Offset depth = 0;

  auto operator<=>(const Fork&) const = default;
};

class ForkList {
 public:
  struct Written {
    std::string bytes;
    std::uint32_t starts = 0;  ///< This many blocks follow the first.
  };
  /// Returns the stored form of the forks, which may come in any order. Of those at one slot, the shallowest
  /// is kept.
  static Written write(std::vector<Fork> forks);

  ForkList() = default;
  /// Reads what write() returned. Throws Error (damaged_index) if the section is too short.
  ForkList(Section section, std::uint32_t starts);

  bool empty() const { return section_.size() == 0; }
  /// Returns the first slot in [begin, end) that has a fork at `depth` or less, or else `end`.
  std::uint64_t find(std::uint64_t begin, std::uint64_t end, Offset depth) const;

 private:
  struct Start {
    std::uint64_t slot_before = 0;
    std::uint64_t offset = 0;  // It counts from the start of the section.
  };

  Start start_of(std::uint32_t block) const;

  Section section_;
  std::uint32_t starts_ = 0;  // This many blocks follow the first.
};

}  // namespace stoa
