// What the stored alignments say of two versions of a file, without a look at their text.
//
// A commit that edits a file leaves a few long runs from the version before. Those that are in order in both
// versions are their *common parts*. A line that lies wholly in one is the same line in both, and following
// it takes a binary search. Only the gaps between the parts are ever read and compared (file_pair.hpp).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

enum Side : std::uint8_t { old_side, new_side };
inline Side opposite(Side side) { return side == old_side ? new_side : old_side; }

/// Whole lines of a version. A last line that lacks its LF ends one byte after the text, as if it had one.
struct Passage {
  std::uint32_t line = 0;
  Offset begin = 0;
  Offset end = 0;
};

class CommonParts {
 public:
  struct Part {
    std::array<Offset, 2> begin{};  ///< It is indexed by Side.
    Offset length = 0;
    /// So many of its bytes carry lines. Those just before a block that is purely added or removed do not,
    /// as the comparison may slide the block over them.
    Offset firm = 0;
    std::int32_t line_shift = 0;  ///< Add this to a line of the old side to get that of the new.
    bool starts_line = false;     ///< It starts a line in both texts.
    bool ends_text = false;       ///< It ends both texts.

    Offset end(Side side) const { return begin[side] + length; }
    bool carries(Side side, const Passage& passage) const {
      return passage.begin + (starts_line ? 1 : 0) > begin[side] && passage.end <= begin[side] + firm;
    }
    /// Returns a passage that it carries as the other side has it.
    Passage carried(Side side, const Passage& passage) const {
      const Offset shift = begin[opposite(side)] - begin[side];
      const auto lines = static_cast<std::uint32_t>(side == old_side ? line_shift : -line_shift);
      return {passage.line + lines, passage.begin + shift, passage.end + shift};
    }
  };

  CommonParts() = default;
  /// Either may be no_blob. There are no parts unless one of the two was aligned with the other.
  CommonParts(const Snapshot& snapshot, BlobId before, BlobId after);

  /// Returns the parts, which are in order and apart on both sides.
  const std::vector<Part>& all() const { return parts_; }
  /// Returns how many bytes the longest stretch of one side has that no part holds. `size` is that of its
  /// text.
  Offset longest_gap(Side side, Offset size) const;
  /// Returns a passage of one side as the other has it, if a part carries it.
  std::optional<Passage> carry(Side side, const Passage& passage) const;
  /// Does the same for one that a part holds, firmly or not.
  std::optional<Passage> carry_loosely(Side side, const Passage& passage) const;

 private:
  std::vector<Part> parts_;
};

}  // namespace stoa::git
