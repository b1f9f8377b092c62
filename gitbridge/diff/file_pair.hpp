// A file before and after a commit, compared line by line.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "gitbridge/diff/line_diff.hpp"

namespace stoa::git {

enum Side : std::uint8_t { old_side, new_side };
inline Side opposite(Side side) { return side == old_side ? new_side : old_side; }

struct FilePair {
  struct Half {
    PathId path{};
    BlobId blob = no_blob;
    std::shared_ptr<const FileLines> lines;  ///< Null if the file is absent, or cannot be read.
    std::vector<std::uint32_t> partners;     ///< Of each line in the other half, or LineDiff::none.
    std::vector<std::uint32_t> unpaired;     ///< The lines without one, but for blank ones.
  };

  FilePair(Half before, Half after);

  std::array<Half, 2> halves;
};

/// An unpaired line of one half.
struct UnpairedLine {
  const FilePair* pair = nullptr;
  Side side = old_side;
  std::uint32_t line = 0;

  const FilePair::Half& half() const { return pair->halves[side]; }
  const Tokens& tokens() const { return half().lines->tokens(line); }
  bool operator==(const UnpairedLine&) const = default;
};

}  // namespace stoa::git
