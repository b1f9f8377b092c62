// Finds all occurrences of some byte strings, overlapping ones too, in time linear in the text and the
// answer.
//
// One needle is left to find_bytes(). After a hit, the next can come no sooner than the needle's shortest
// period, and testing that position takes only that many bytes; if it fails, the next hit is at least half a
// needle away. So "aaa…" in a text of a's costs one byte for each hit.
//
// Several needles make Aho and Corasick's automaton: their trie, where each node falls back to the node for
// its longest proper suffix. Nodes are numbered level by level, so the children of one lie side by side.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"

namespace stoa {

/// A set of byte strings to search for. It may be used from several threads at once.
class Needles {
 public:
  /// Sorts the needles and drops duplicates. None may be empty.
  explicit Needles(std::vector<std::string> needles);

  const std::vector<std::string>& all() const { return needles_; }

  /// Calls `found(needle, offset)` for each occurrence, where `needle` is its index in all().
  template <typename Found>
  void find(std::string_view text, const Found& found) const {
    if (needles_.size() == 1) find_one(text, found);
    if (needles_.size() > 1) find_several(text, found);
  }

 private:
  static constexpr std::uint32_t root = 0;

  struct Node {
    std::uint32_t first_child = 0;
    std::uint32_t children = 0;
    std::uint32_t fallback = root;
    /// This is the first node at which a needle ends, of this one and its fallbacks, or else the root.
    std::uint32_t ending = root;
    std::uint32_t needle = 0;  ///< This needle ends here, if any does.
  };

  void build_automaton();

  std::uint32_t next_state(std::uint32_t state, char byte) const {
    for (; state != root; state = nodes_[state].fallback) {
      const Node& node = nodes_[state];
      for (std::uint32_t child = node.first_child; child < node.first_child + node.children; ++child) {
        if (labels_[child] == byte) return child;
      }
    }
    return from_root_[static_cast<unsigned char>(byte)];
  }

  template <typename Found>
  void find_one(std::string_view text, const Found& found) const {
    const std::string_view needle = needles_.front();
    const std::string_view last_period = needle.substr(needle.size() - period_);
    for (std::size_t at = 0; at + needle.size() <= text.size(); at += period_) {
      const std::size_t hit = find_bytes(text.substr(at), needle);
      if (hit == std::string_view::npos) return;
      at += hit;
      found(0, at);
      while (text.substr(at + needle.size()).starts_with(last_period)) {
        at += period_;
        found(0, at);
      }
    }
  }

  /// The state after reading `read` bytes.
  struct Scan {
    std::size_t read = 0;
    std::uint32_t state = root;
  };
  /// Reads at least one byte, and goes on until a needle or the text ends.
  Scan next_ending(std::string_view text, Scan from) const;

  template <typename Found>
  void find_several(std::string_view text, const Found& found) const {
    for (Scan scan; scan.read < text.size();) {
      scan = next_ending(text, scan);
      for (auto end = nodes_[scan.state].ending; end != root; end = nodes_[nodes_[end].fallback].ending) {
        found(nodes_[end].needle, scan.read - needles_[nodes_[end].needle].size());
      }
    }
  }

  std::vector<std::string> needles_;
  std::size_t period_ = 0;
  std::vector<Node> nodes_;
  std::string labels_;  ///< It has the byte that leads to each node.
  std::array<std::uint32_t, 256> from_root_{};
};

}  // namespace stoa
