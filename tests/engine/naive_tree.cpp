#include "tests/engine/naive_tree.hpp"

#include <map>

namespace stoa::test {
namespace {

using Suffix = SuffixTree::Suffix;

std::string leaf_line(const std::string& above, const std::set<Suffix>& suffixes) {
  std::string line = above + " ->";
  for (const auto [string, position] : suffixes)
    line += ' ' + std::to_string(string) + ':' + std::to_string(position);
  return line;
}

/// Starts with the leaves of the inserted text, and gives one to each position that must have it.
class NaiveTree {
 public:
  NaiveTree(const Drafts& drafts, Offset depth_limit) : drafts_(drafts), depth_limit_(depth_limit) {
    for (std::uint32_t string = 0; string < drafts.size(); ++string) {
      for (Offset position = 0; position < drafts[string].text.size(); ++position) {
        if (run_over({string, position}) == nullptr) own({string, position});
      }
    }
    while (own_repeated_suffixes()) {
    }
  }

  Shape shape() const {
    std::map<Suffix, std::set<Suffix>> leaves;
    for (std::uint32_t string = 0; string < drafts_.size(); ++string) {
      for (Offset position = 0; position < drafts_[string].text.size(); ++position)
        leaves[owner_of({string, position})].insert({string, position});
    }
    Shape shape;
    for (const auto& [leaf, suffixes] : leaves) {
      const std::string label = label_of(leaf);
      std::string above;
      for (std::size_t depth = 1; depth <= label.size(); ++depth) {
        const std::string path = label.substr(0, depth);
        const bool branches =
            leaves_below(path) >= 2 &&
            (depth == label.size() || leaves_below(label.substr(0, depth + 1)) < leaves_below(path));
        if (!branches) continue;
        shape.insert(above.append(" -> ").append(path));
        above = path;
      }
      shape.insert(leaf_line(above, suffixes));
    }
    return shape;
  }

 private:
  std::string label_of(Suffix suffix) const {
    return (drafts_[suffix.string].text.substr(suffix.position) + '$').substr(0, depth_limit_);
  }

  std::size_t leaves_below(const std::string& path) const {
    return static_cast<std::size_t>(
        std::distance(labels_.lower_bound(path), labels_.lower_bound(path + '\x7f')));
  }

  const Run* run_over(Suffix suffix) const {
    for (const Run& run : drafts_[suffix.string].alignment) {
      if (run.offset <= suffix.position && suffix.position < run.end()) return &run;
    }
    return nullptr;
  }

  Suffix owner_of(Suffix suffix) const {
    if (owners_.contains(suffix)) return suffix;
    const Run& run = *run_over(suffix);
    return owner_of({raw(run.parent), run.parent_offset + (suffix.position - run.offset)});
  }

  bool own(Suffix suffix) {
    const bool is_new = owners_.insert(suffix).second;
    if (is_new) labels_.insert(label_of(suffix));
    return is_new;
  }

  /// Returns whether it added a leaf.
  bool own_repeated_suffixes() {
    bool has_grown = false;
    for (std::uint32_t string = 0; string < drafts_.size(); ++string) {
      const std::string& text = drafts_[string].text;
      for (const Run& run : drafts_[string].alignment) {
        if (run.end() == text.size() &&
            run.parent_offset + run.length == drafts_[raw(run.parent)].text.size())
          continue;
        Offset position = run.end() - std::min(run.length, depth_limit_ - 1);
        while (position < run.end() && leaves_below(text.substr(position, run.end() - position)) < 2)
          ++position;
        for (; position < run.end(); ++position) has_grown |= own({string, position});
      }
    }
    return has_grown;
  }

  const Drafts& drafts_;
  Offset depth_limit_;
  std::set<Suffix> owners_;
  std::multiset<std::string> labels_;
};

void add_arcs(const AlignmentTree& tree, SuffixTree::Vertex node, const std::string& above, Shape& shape) {
  const SuffixTree& trie = tree.trie();
  for (const SuffixTree::Vertex child : trie.children_of(node)) {
    const Suffix suffix = trie.suffix_of(child);
    if (SuffixTree::is_leaf(child)) {
      std::set<Suffix> suffixes = {suffix};
      for (const Suffix known : suffixes)
        tree.for_each_sharer(known, [&](Suffix sharer, const Run&) { suffixes.insert(sharer); });
      shape.insert(leaf_line(above, suffixes));
      continue;
    }
    const Rope& text = trie.string(suffix.string);
    const std::string path = (text.bytes(suffix.position, text.size()) + '$').substr(0, trie.depth_of(child));
    shape.insert(std::string(above).append(" -> ").append(path));
    add_arcs(tree, child, path, shape);
  }
}

}  // namespace

Shape shape_by_definition(const Drafts& drafts, Offset depth_limit) {
  return NaiveTree(drafts, depth_limit).shape();
}

Shape shape_of(const AlignmentTree& tree) {
  Shape shape;
  add_arcs(tree, SuffixTree::root, "", shape);
  return shape;
}

}  // namespace stoa::test
