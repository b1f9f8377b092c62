#include "engine/segment/fork_list.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa {
namespace {

constexpr std::size_t forks_in_block = 64;
/// A deeper fork is stored as the deepest that fits, which only lets it be found sooner.
constexpr int depth_bits = 4;
constexpr Offset deepest_stored = (1 << depth_bits) - 1;

}  // namespace

ForkList::Written ForkList::write(std::vector<Fork> forks) {
  std::ranges::sort(forks);
  erase_repeats(forks, &Fork::slot);
  const std::size_t starts = forks.empty() ? 0 : (forks.size() - 1) / forks_in_block;
  ByteWriter table;
  ByteWriter records;
  std::uint64_t last = 0;
  for (std::size_t number = 0; number < forks.size(); ++number) {
    if (number > 0 && number % forks_in_block == 0)
      table.word(Start{last, starts * sizeof(Start) + records.size()});
    records.number((forks[number].slot - last) << depth_bits | std::min(forks[number].depth, deepest_stored));
    last = forks[number].slot;
  }
  return {table.bytes() + records.bytes(), static_cast<std::uint32_t>(starts)};
}

ForkList::ForkList(Section section, std::uint32_t starts) : section_(section), starts_(starts) {
  if (starts > section.size() / sizeof(Start)) throw_damaged("a list of forks is cut short");
}

ForkList::Start ForkList::start_of(std::uint32_t block) const {
  if (block == 0) return {0, starts_ * sizeof(Start)};
  return block <= starts_ ? Column<Start>(section_)[block - 1] : Start{UINT64_MAX, section_.size()};
}

std::uint64_t ForkList::find(std::uint64_t begin, std::uint64_t end, Offset depth) const {
  const auto starts_before = [&](std::uint32_t block) { return start_of(block).slot_before < begin; };
  for (std::uint32_t block = partition_point(1, starts_ + 1, starts_before) - 1; block <= starts_; ++block) {
    const Start start = start_of(block);
    std::uint64_t slot = start.slot_before;
    for (ByteReader in(section_.bytes(start.offset, start_of(block + 1).offset - start.offset));
         !in.at_end();) {
      const std::uint64_t record = in.number();
      slot += record >> depth_bits;
      if (slot >= end) return end;
      if (slot >= begin && (record & deepest_stored) <= depth) return slot;
    }
  }
  return end;
}

}  // namespace stoa
