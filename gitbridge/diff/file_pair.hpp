// A file before and after a commit, compared line by line.
//
// Only the gaps between the common parts are read. The new side of a gap is stored with its version, and the
// old side is put together from that and from the bytes that were lost. So a commit that only adds lines
// reads nothing of the version before, and the cost of any follows what it changed.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/diff/common_parts.hpp"
#include "gitbridge/diff/line_diff.hpp"

namespace stoa::git {

/// For one thread.
class FilePair {
 public:
  struct Half {
    PathId path{};
    BlobId blob = no_blob;
    std::shared_ptr<const FileLines> lines;  ///< It is null if the file is absent, or cannot be read.
  };

  FilePair(Half before, Half after, const CommonParts& parts);

  const Half& half(Side side) const { return halves_[side]; }
  /// Returns the blocks of the lines that have no partner, in order.
  const std::vector<LineBlock>& changes() const { return changes_; }
  /// Returns the change that holds a line, or null.
  const LineBlock* change_at(Side side, std::uint32_t line) const;
  /// Returns the line of the other side that is the same as this one but for white space, if there is one.
  std::optional<std::uint32_t> partner(Side side, std::uint32_t line) const;

  /// Returns the lines without a partner, but for blank ones.
  const std::vector<std::uint32_t>& unpaired(Side side) const;
  /// Returns those of them that have a key.
  std::span<const std::uint32_t> unpaired_with(Side side, std::uint64_t key) const;

 private:
  struct Gap;

  std::vector<Gap> gaps_between(const CommonParts& parts) const;
  void read_gaps(std::vector<Gap>& gaps) const;
  void slide_last_change(const Gap& gap);

  std::array<Half, 2> halves_;
  std::vector<LineBlock> changes_;
  mutable std::array<std::optional<std::vector<std::uint32_t>>, 2> unpaired_;
  mutable std::array<std::vector<std::uint32_t>, 2> by_key_;
};

/// An unpaired line of one half.
struct UnpairedLine {
  const FilePair* pair = nullptr;
  Side side = old_side;
  std::uint32_t line = 0;

  const FilePair::Half& half() const { return pair->half(side); }
  const FileLines& file() const { return *half().lines; }
  const Tokens& tokens() const { return file().tokens(line); }
  std::uint64_t key() const { return file().key(line); }
  /// Returns another line of the same half.
  UnpairedLine at(std::uint32_t number) const { return {pair, side, number}; }
  bool operator==(const UnpairedLine&) const = default;
};

}  // namespace stoa::git
