#include "gitbridge/history/regions.hpp"

#include <algorithm>
#include <tuple>

namespace stoa::git {

Regions::Regions(const Graph& graph, std::span<const CommitId> commits) {
  struct Nested {
    Piece piece;
    std::uint32_t
        own_number;  // Of two commits with the same recent descendants, the earlier is the outer one.
  };
  std::vector<Nested> subtrees;
  for (std::uint32_t region = 0; region < commits.size(); ++region) {
    for (const Interval part : graph.subtree(commits[region]).parts) {
      if (part.size() > 0) subtrees.push_back({{part, region}, graph.preorder(commits[region])});
    }
  }
  std::ranges::sort(subtrees, {}, [](const Nested& one) {
    return std::tuple(one.piece.preorders.begin, ~one.piece.preorders.end, one.own_number);
  });
  // Subtrees nest, so those that are open at any number make a stack, whose top is the innermost.
  std::vector<Piece> open;
  std::uint32_t reached = 0;
  const auto go_on_to = [&](std::uint32_t number) {
    for (; !open.empty(); open.pop_back()) {
      const std::uint32_t end = std::min(number, open.back().preorders.end);
      if (end > reached) pieces_.push_back({{reached, end}, open.back().region});
      reached = std::max(reached, end);
      if (open.back().preorders.end > number) break;
    }
    reached = number;
  };
  for (const Nested& subtree : subtrees) {
    go_on_to(subtree.piece.preorders.begin);
    open.push_back(subtree.piece);
  }
  go_on_to(graph.size());
}

std::uint32_t Regions::at(std::uint32_t preorder) const {
  const auto found =
      std::ranges::upper_bound(pieces_, preorder, {}, [](const Piece& piece) { return piece.preorders.end; });
  return found != pieces_.end() && found->preorders.contains(preorder) ? found->region : none;
}

}  // namespace stoa::git
