#include "engine/tree/graphviz.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include "base/hex.hpp"
#include "base/ids.hpp"
#include "base/strings.hpp"

namespace stoa {
namespace {

using Suffix = SuffixTree::Suffix;
using Vertex = SuffixTree::Vertex;

/// Returns the bytes in a form that is safe between quotes, and short enough to draw.
std::string drawn(std::string_view bytes) {
  constexpr std::size_t longest = 24;
  if (bytes.size() > longest)
    return drawn(bytes.substr(0, longest / 2)) + "…" + drawn(bytes.substr(bytes.size() - longest / 2));
  constexpr std::string_view special = "\"\\&(/)";
  std::string text;
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ' && code < 0x7f && special.find(byte) == std::string_view::npos) {
      text += byte;
    } else {
      text += "\\\\x" + to_hex(code, 2);
    }
  }
  return text;
}

/// Returns the distinct texts, of which there must be at least one, written as α′(β/δ/…)γ.
std::string alignment_of(const std::vector<std::string>& texts) {
  const std::string_view first = texts.front();
  if (texts.size() == 1) return drawn(first);
  std::size_t before = first.size();
  for (const std::string& text : texts) before = std::min<std::size_t>(before, common_prefix(first, text));
  std::size_t after = first.size();
  for (const std::string_view text : texts)
    after = std::min<std::size_t>(after, common_suffix(first.substr(before), text.substr(before)));
  std::string label = drawn(first.substr(0, before));
  char separator = '(';
  for (const std::string_view text : texts) {
    label += separator + drawn(text.substr(before, text.size() - before - after));
    separator = '/';
  }
  return label + ')' + drawn(first.substr(first.size() - after));
}

/// Returns the leaf's own suffix and all that share it, sorted.
std::vector<Suffix> suffixes_at(const AlignmentTree& tree, Vertex leaf) {
  std::vector<Suffix> suffixes = {tree.trie().suffix_of(leaf)};
  for (std::size_t next = 0; next < suffixes.size(); ++next)
    tree.for_each_sharer(suffixes[next], [&](Suffix sharer, const Run&) { suffixes.push_back(sharer); });
  std::ranges::sort(suffixes);
  return suffixes;
}

/// Returns the bytes of a suffix between two depths, as far as it goes.
std::string part_of(const SuffixTree& trie, Suffix suffix, Offset from, Offset to) {
  const Rope& text = trie.string(suffix.string);
  const Offset size = text.size() - suffix.position;
  return text.bytes(suffix.position + std::min(from, size), suffix.position + std::min(to, size));
}

struct Drawing {
  std::string arc_label;
  std::string attributes;
  Vertex vertex = SuffixTree::root;
  std::size_t parent = 0;
};

Drawing drawing_of(const AlignmentTree& tree, Vertex vertex, Offset parent_depth) {
  const SuffixTree& trie = tree.trie();
  if (!SuffixTree::is_leaf(vertex))
    return {drawn(part_of(trie, trie.suffix_of(vertex), parent_depth, trie.depth_of(vertex))),
            "shape=point, width=0.1", vertex};
  std::vector<std::string> texts;
  std::string names;
  for (const Suffix suffix : suffixes_at(tree, vertex)) {
    std::string text = part_of(trie, suffix, parent_depth, UINT32_MAX);
    if (std::ranges::find(texts, text) == texts.end()) texts.push_back(std::move(text));
    names += (names.empty() ? "" : " ") + std::to_string(raw(tree.id_of(suffix.string))) + ':' +
             std::to_string(suffix.position);
  }
  return {alignment_of(texts), "label=\"" + names + '"' + (texts.size() > 1 ? ", fillcolor=gold" : ""),
          vertex};
}

}  // namespace

std::string graphviz_of(const AlignmentTree& tree) {
  const SuffixTree& trie = tree.trie();
  std::string dot =
      "digraph tree {\n"
      "  graph [rankdir=LR, ordering=out, nodesep=0.06, ranksep=0.15];\n"
      "  node [shape=box, style=filled, fillcolor=white, fontname=monospace, fontsize=10, height=0.2];\n"
      "  edge [arrowhead=none, fontname=monospace, fontsize=10];\n";
  std::vector<Drawing> open = {drawing_of(tree, SuffixTree::root, 0)};
  for (std::size_t number = 0; !open.empty(); ++number) {
    const Drawing next = std::move(open.back());
    open.pop_back();
    const std::string name = std::to_string(number);
    dot += "  " + name + " [" + next.attributes + "];\n";
    if (number > 0)
      dot += "  " + std::to_string(next.parent) + " -> " + name + " [label=\"" + next.arc_label + "\"];\n";
    if (SuffixTree::is_leaf(next.vertex)) continue;
    const auto first_child = std::ssize(open);
    for (const Vertex child : trie.children_of(next.vertex)) {
      open.push_back(drawing_of(tree, child, trie.depth_of(next.vertex)));
      open.back().parent = number;
    }
    // The stack gives the last child first, so sorting them backwards draws them in the order of their
    // labels.
    std::sort(open.begin() + first_child, open.end(), [](const Drawing& one, const Drawing& other) {
      return std::tie(one.arc_label, one.attributes) > std::tie(other.arc_label, other.attributes);
    });
  }
  return dot + "}\n";
}

}  // namespace stoa
