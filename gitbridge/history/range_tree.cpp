#include "gitbridge/history/range_tree.hpp"

namespace stoa::git {

void RangeTree::write(const std::vector<std::uint32_t>& values, CheckedFileWriter& file) {
  std::vector<Node> nodes;
  // Parts that are left over at the end get no node. A search sees them singly, at their own level.
  const auto add_level = [&](std::size_t parts, const auto& part_at) {
    for (std::size_t first = 0; first + fan_out <= parts; first += fan_out) {
      Node sum;
      for (std::size_t index = first; index < first + fan_out; ++index) {
        const Node part = part_at(index);
        sum = {std::min(sum.least, part.least), std::max(sum.most, part.most), sum.count + part.count};
      }
      nodes.push_back(sum);
    }
  };
  add_level(values.size(), [&](std::size_t index) { return node_of(values[index]); });
  // Each level is made from the one before, until one is too short to fill a block.
  for (std::size_t start = 0; start < nodes.size();) {
    const std::size_t end = nodes.size();
    add_level(end - start, [&](std::size_t index) { return nodes[start + index]; });
    start = end;
  }
  file.add(values);
  file.add(nodes);
}

RangeTree::RangeTree(SectionReader& sections) : values_(sections.next()), nodes_(sections.next()) {}

}  // namespace stoa::git
