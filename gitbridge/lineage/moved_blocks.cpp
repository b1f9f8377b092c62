#include "gitbridge/lineage/moved_blocks.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

/// A block needs this many lines with words, and this many bytes of words. Imports do not count.
constexpr unsigned fewest_lines = 2;
constexpr std::size_t least_weight = 36;
/// A line from which no block grows goes with the nearest one from which some does, up to this far away.
constexpr std::uint32_t furthest_seed = 6;
/// A block goes on over this many braces and blank lines that the diff has paired by chance.
constexpr std::uint32_t most_paired = 3;

bool is_unpaired(const UnpairedLine& line) { return line.pair->change_at(line.side, line.line) != nullptr; }

/// `step` is 1 or -1, modulo 2^32.
bool may_be_in_block(const UnpairedLine& line, std::uint32_t step) {
  for (std::uint32_t distance = 0; distance <= most_paired; ++distance) {
    if (is_unpaired(line.at(line.line + distance * step)))
      return distance == 0 || line.file().is_trivial(line.line);
  }
  return false;
}

}  // namespace

const MovedBlocks::Block& MovedBlocks::block_through(const UnpairedLine& line, const UnpairedLine& equal) {
  const std::uint32_t shift = equal.line - line.line;
  std::map<std::uint32_t, Block>& known = blocks_[{line.pair, line.side, equal.pair, shift}];
  if (const auto next = known.upper_bound(line.line);
      next != known.end() && next->second.lines.contains(line.line))
    return next->second;
  const auto goes_on = [&](std::uint32_t number, std::uint32_t step) {
    return number != UINT32_MAX && number + shift != UINT32_MAX && may_be_in_block(line.at(number), step) &&
           may_be_in_block(equal.at(number + shift), step) &&
           line.file().key(number) == equal.file().key(number + shift);
  };
  Block block{{line.line, line.line + 1}};
  while (goes_on(block.lines.begin - 1, UINT32_MAX)) --block.lines.begin;
  while (goes_on(block.lines.end, 1)) ++block.lines.end;
  unsigned lines = 0;
  for (std::uint32_t number = block.lines.begin; number < block.lines.end; ++number) {
    const std::string_view text = line.file().line(number);
    const std::size_t weight = is_import(text) ? 0 : std::ranges::count_if(text, is_word_byte);
    block.weight += weight;
    lines += weight > 0 ? 1 : 0;
  }
  if (lines < fewest_lines || block.weight < least_weight) block.weight = 0;
  return known[block.lines.end] = block;
}

std::optional<UnpairedLine> MovedBlocks::counterpart_of(const UnpairedLine& line, const Equals& equals_of) {
  std::optional<UnpairedLine> best;
  std::size_t weight = 0;
  // Returns whether the seed has equal lines.
  const auto grow_from = [&](const UnpairedLine& seed) {
    if (!is_unpaired(seed) || seed.file().is_trivial(seed.line)) return false;
    const std::vector<UnpairedLine> equals = equals_of(seed);
    for (const UnpairedLine& equal : equals) {
      const Block& block = block_through(seed, equal);
      if (block.weight <= weight || !block.lines.contains(line.line)) continue;
      weight = block.weight;
      best = equal.at(equal.line + (line.line - seed.line));
    }
    return !equals.empty();
  };
  if (grow_from(line)) return best;
  for (const std::uint32_t step : {UINT32_MAX, 1U}) {
    for (std::uint32_t distance = 1; distance <= furthest_seed; ++distance) {
      const UnpairedLine seed = line.at(line.line + distance * step);
      if (seed.line == UINT32_MAX || !may_be_in_block(seed, step) || grow_from(seed)) break;
    }
  }
  return best;
}

}  // namespace stoa::git
