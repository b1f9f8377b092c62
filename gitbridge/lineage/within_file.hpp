// The parts of the judgement that need only the two versions of one file.
#pragma once

#include <map>
#include <optional>

#include "gitbridge/diff/wrapping.hpp"
#include "gitbridge/lineage/best_fits.hpp"
#include "gitbridge/lineage/moved_blocks.hpp"

namespace stoa::git {

/// For one thread. It remembers what it has found, so the files of the lines must outlive it.
class WithinFile {
 public:
  /// Returns the lines that a formatter has made of this one, or made it of. They are none as a rule.
  Interval pieces_of(const UnpairedLine& line);
  /// Returns a line's equal in a block that has moved within the file.
  std::optional<UnpairedLine> moved(const UnpairedLine& line);

  MovedBlocks blocks;
  BestFits fits;

 private:
  std::map<const LineBlock*, Rewrappings> rewrappings_;
};

}  // namespace stoa::git
