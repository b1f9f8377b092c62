#include "engine/match/needles.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "base/sorting.hpp"

namespace stoa {
namespace {

/// Returns the least shift under which `text` agrees with itself: its size less its longest border.
std::size_t shortest_period(std::string_view text) {
  std::vector<std::uint32_t> border(text.size(), 0);
  for (std::size_t at = 1; at < text.size(); ++at) {
    std::uint32_t size = border[at - 1];
    while (size > 0 && text[at] != text[size]) size = border[size - 1];
    border[at] = text[at] == text[size] ? size + 1 : 0;
  }
  return text.size() - border.back();
}

/// The needles whose first `depth` bytes lead to one node.
struct Group {
  std::uint32_t begin;
  std::uint32_t end;
  std::size_t depth;
};

}  // namespace

Needles::Needles(std::vector<std::string> needles) : needles_(std::move(needles)) {
  sort_distinct(needles_);
  if (needles_.size() == 1) period_ = shortest_period(needles_.front());
  if (needles_.size() > 1) build_automaton();
}

void Needles::build_automaton() {
  nodes_.emplace_back();
  labels_ += '\0';
  std::queue<Group> waiting;
  waiting.push({0, static_cast<std::uint32_t>(needles_.size()), 0});
  for (std::uint32_t parent = root; !waiting.empty(); ++parent, waiting.pop()) {
    auto [begin, end, depth] = waiting.front();
    nodes_[parent].first_child = static_cast<std::uint32_t>(nodes_.size());
    // A needle that ends at this node sorts first in its group, and leads to no child.
    if (needles_[begin].size() == depth) ++begin;
    while (begin < end) {
      const char label = needles_[begin][depth];
      const auto child = static_cast<std::uint32_t>(nodes_.size());
      const std::uint32_t fallback = parent == root ? root : next_state(nodes_[parent].fallback, label);
      const bool ends_needle = needles_[begin].size() == depth + 1;
      nodes_.push_back(
          {.fallback = fallback, .ending = ends_needle ? child : nodes_[fallback].ending, .needle = begin});
      labels_ += label;
      ++nodes_[parent].children;
      if (parent == root) from_root_[static_cast<unsigned char>(label)] = child;

      const std::uint32_t first = begin;
      while (begin < end && needles_[begin][depth] == label) ++begin;
      waiting.push({first, begin, depth + 1});
    }
  }
}

Needles::Scan Needles::next_ending(std::string_view text, Scan from) const {
  std::uint32_t state = from.state;
  for (std::size_t at = from.read; at < text.size(); ++at) {
    // Most bytes start no needle, and passing them does not wait for the state.
    if (state == root && from_root_[static_cast<unsigned char>(text[at])] == root) continue;
    state = next_state(state, text[at]);
    if (nodes_[state].ending != root) return {at + 1, state};
  }
  return {text.size(), state};
}

}  // namespace stoa
