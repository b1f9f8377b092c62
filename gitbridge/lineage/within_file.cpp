#include "gitbridge/lineage/within_file.hpp"

namespace stoa::git {

Interval WithinFile::pieces_of(const UnpairedLine& line) {
  const LineBlock* change = line.pair->change_at(line.side, line.line);
  return rewrappings_.try_emplace(change, *line.pair, *change).first->second.pieces_of(line.side, line.line);
}

std::optional<UnpairedLine> WithinFile::moved(const UnpairedLine& line) {
  const Side side = opposite(line.side);
  if (line.pair->unpaired(side).empty()) return std::nullopt;
  return blocks.counterpart_of(line, [side](const UnpairedLine& seed) {
    std::vector<UnpairedLine> equals;
    const std::span<const std::uint32_t> numbers = seed.pair->unpaired_with(side, seed.key());
    if (numbers.size() > MovedBlocks::most_equals) return equals;
    for (const std::uint32_t number : numbers) equals.push_back({seed.pair, side, number});
    return equals;
  });
}

}  // namespace stoa::git
