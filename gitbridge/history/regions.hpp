// Cuts the first-parent tree at some commits. The *region* of each is itself and all that descend from it
// along first parents, up to the next of them. If they are the commits that change a file, it stays as it is
// throughout each region.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/history/graph.hpp"

namespace stoa::git {

class Regions {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Some commits of one region, which is named by the index of its first commit.
  struct Piece {
    Interval preorders;
    std::uint32_t region = 0;
  };

  /// The commits must be distinct. The cost is sorting them.
  Regions(const Graph& graph, std::span<const CommitId> commits);

  /// Returns the region of the commit with this preorder number, or `none`.
  std::uint32_t at(std::uint32_t preorder) const;
  /// Returns the pieces of all regions, in order.
  const std::vector<Piece>& pieces() const { return pieces_; }

 private:
  std::vector<Piece> pieces_;
};

}  // namespace stoa::git
