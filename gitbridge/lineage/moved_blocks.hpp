// Lines that a commit took away in one place and put back, unchanged, in another.
//
// A block is grown from two equal lines, for as long as the lines above and below them are equal too. If it
// says enough, it has moved, and so have its braces and blank lines, which alone could have come from
// anywhere.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "gitbridge/diff/file_pair.hpp"

namespace stoa::git {

/// For one thread. It remembers the blocks that it has grown, so their files must outlive it.
class MovedBlocks {
 public:
  /// A text that more files or lines have than this tells nothing of where a line went.
  static constexpr std::size_t most_equals = 32;

  /// Returns the lines of the opposite side from which a block may be grown.
  using Equals = std::function<std::vector<UnpairedLine>(const UnpairedLine&)>;

  /// Returns a line as it is in the weightiest block that holds it, if that weighs enough.
  std::optional<UnpairedLine> counterpart_of(const UnpairedLine& line, const Equals& equals_of);

 private:
  struct Block {
    Interval lines;
    std::size_t weight = 0;  ///< It is 0 if the block does not say enough.
  };

  const Block& block_through(const UnpairedLine& line, const UnpairedLine& equal);

  // The key is the two files and the shift between their lines. Their blocks are listed by their ends.
  std::map<std::tuple<const FilePair*, Side, const FilePair*, std::uint32_t>, std::map<std::uint32_t, Block>>
      blocks_;
};

}  // namespace stoa::git
