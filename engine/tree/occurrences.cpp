#include "engine/tree/occurrences.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stoa {
namespace {

using Suffix = SuffixTree::Suffix;

struct ProbedLeaves {
  std::vector<Suffix> leaves;
  Offset offset = 0;       // The probe starts here in the pattern.
  bool all_match = false;  // Each leaf is an occurrence, so no text need be read.
};

/// Returns the leaves below the pattern's rarest probe. The bound on the leaves doubles until some probe
/// keeps within it, so a common one costs no more than the rarest.
ProbedLeaves rarest_probe(const SuffixTree& trie, const Rope& pattern) {
  const Offset size = std::min(pattern.size(), trie.depth_limit());
  struct Probe {
    Offset offset;
    SuffixTree::Vertex vertex;
  };
  std::vector<Probe> probes;
  for (Offset end = 0; end < pattern.size();) {
    end = std::min(end + size, pattern.size());
    const std::optional<SuffixTree::Vertex> vertex = trie.find({&pattern, end - size, end});
    if (!vertex) return {};
    if (SuffixTree::is_leaf(*vertex)) return {{trie.suffix_of(*vertex)}, end - size};
    probes.push_back({end - size, *vertex});
  }
  for (std::size_t most = probes.size() == 1 ? SIZE_MAX : 4;; most *= 2) {
    for (const auto& [offset, vertex] : probes) {
      if (auto leaves = trie.leaves_below(vertex, most))
        return {std::move(*leaves), offset, /*all_match=*/probes.size() == 1};
    }
  }
}

}  // namespace

std::vector<Suffix> occurrences(const AlignmentTree& tree, std::string_view pattern) {
  assert(tree.is_settled() && !pattern.empty());
  const Rope wanted(pattern);
  const ProbedLeaves probed = rarest_probe(tree.trie(), wanted);
  const auto matches_at = [&](Suffix probe) {
    if (probed.all_match) return true;
    if (probe.position < probed.offset) return false;
    const Rope& text = tree.trie().string(probe.string);
    return common_prefix(wanted, 0, text, probe.position - probed.offset, wanted.size()) == wanted.size();
  };

  struct Candidate {
    Suffix probe;
    bool matches;
  };
  std::vector<Candidate> open;
  open.reserve(probed.leaves.size());
  for (const Suffix leaf : probed.leaves) open.push_back({leaf, matches_at(leaf)});
  std::vector<Suffix> found;
  while (!open.empty()) {
    const Suffix probe = open.back().probe;
    const bool matches = open.back().matches;
    open.pop_back();
    if (matches) found.push_back({probe.string, probe.position - probed.offset});
    tree.for_each_sharer(probe, [&](Suffix sharer, const Run& run) {
      // If the run holds all the place of the pattern, the answer is the same as in the parent.
      const bool is_unedited = sharer.position - run.offset >= probed.offset &&
                               sharer.position - probed.offset + wanted.size() <= run.end();
      open.push_back({sharer, is_unedited ? matches : matches_at(sharer)});
    });
  }
  return found;
}

}  // namespace stoa
