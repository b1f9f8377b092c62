#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "engine/segment/sorted_text.hpp"
#include "engine/segment/suffix_array.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Packs bits into words, the lowest bit first.
class BitWriter {
 public:
  /// Appends the `count` low bits of `bits`. `count` must be at most 32, and the higher bits 0.
  void put(std::uint64_t bits, unsigned count) {
    assert(count <= 32 && bits >> count == 0);
    pending_ |= bits << used_;
    used_ += count;
    if (used_ < 32) return;
    words_.push_back(static_cast<std::uint32_t>(pending_));
    pending_ >>= 32;
    used_ -= 32;
  }
  /// Appends Elias's gamma code of a positive value: as many zeros as it has bits below its highest, a one,
  /// and those bits.
  void gamma(std::uint32_t value) {
    assert(value > 0);
    const auto zeros = static_cast<unsigned>(std::bit_width(value) - 1);
    const std::uint64_t rest = (value ^ std::uint64_t{1} << zeros) << 1 | 1;
    if (zeros < 16) return put(rest << zeros, 2 * zeros + 1);
    put(0, zeros);
    put(rest, zeros + 1);
  }
  /// Fills the last byte, and returns the number of bytes.
  std::uint32_t align() {
    put(0, (8 - used_ % 8) % 8);
    return static_cast<std::uint32_t>(4 * words_.size() + used_ / 8);
  }
  /// Returns the words, padded so that a reader can load eight bytes at the very end.
  const std::vector<std::uint32_t>& finish() {
    for (int word = 0; word < 3; ++word) put(0, 32);
    return words_;
  }

 private:
  std::vector<std::uint32_t> words_;
  std::uint64_t pending_ = 0;
  unsigned used_ = 0;
};

struct Mark {
  std::uint32_t slot;
  std::uint32_t sample;
};

struct SortedForks {
  ForkList::Written list;
  std::uint32_t widest = 0;
};

/// Returns the stored list of all forks. Those on older segments' arcs get the slots after this segment's
/// own.
SortedForks sort_forks(const SortedText& sorted, std::span<const OwnFork> own, std::span<const Fork> older) {
  std::vector<std::uint32_t> ends;
  ends.reserve(own.size());
  for (const OwnFork& fork : own) ends.push_back(fork.end);
  const std::vector<std::uint32_t> slots = sorted.slots_of(ends);
  std::vector<Fork> forks;
  std::uint32_t widest = 0;
  for (std::size_t number = 0; number < own.size(); ++number) {
    forks.push_back({slots[number], own[number].depth});
    widest = std::max(widest, sorted.count(slots[number], own[number].depth));
  }
  for (const Fork& fork : older) forks.push_back({sorted.lengths.size() + fork.slot, fork.depth});
  return {ForkList::write(std::move(forks)), widest};
}

/// Returns the first slot that ends in each byte, and then the number of slots. Slot 0 is the empty prefix's.
std::vector<std::uint32_t> first_slots_of(const std::string& text) {
  std::vector<std::uint32_t> first_slots(257);
  for (const char byte : text) ++first_slots[static_cast<unsigned char>(byte) + 1U];
  first_slots[0] = 1;
  for (std::size_t byte = 1; byte < first_slots.size(); ++byte) first_slots[byte] += first_slots[byte - 1];
  return first_slots;
}

/// Turns each slot's length into the slot of the position before it, in place, and returns the marks.
std::vector<Mark> link_slots(std::vector<std::uint32_t>& slots, const std::string& reversed,
                             std::vector<std::uint32_t> next_slots) {
  std::vector<Mark> marks;
  marks.reserve(slots.size() / tunables::sample_rate + 1);
  std::vector<unsigned char> following(slots.size());
  std::uint32_t whole_slot = 0;
  for (std::uint32_t slot = 0; slot < slots.size(); ++slot) {
    // The bytes lie all over the text, so each is asked for some time before it is needed.
    if (slot + 32 < slots.size()) __builtin_prefetch(reversed.data() + reversed.size() - slots[slot + 32]);
    const std::uint32_t length = slots[slot];
    if (length % tunables::sample_rate == 0) marks.push_back({slot, length / tunables::sample_rate});
    if (length == reversed.size()) {
      whole_slot = slot;
    } else {
      following[slot] = static_cast<unsigned char>(reversed[reversed.size() - length - 1]);
    }
  }
  // Prefixes that end in the same byte sort as they do without it. So a pass in the order of the slots hands
  // out each byte's slots in rising order.
  slots[0] = whole_slot;
  for (std::uint32_t slot = 0; slot < slots.size(); ++slot) {
    if (slot == whole_slot) continue;
    std::uint32_t& longer = next_slots[following[slot]];
    slots[longer] = slot;
    ++longer;
  }
  return marks;
}

/// Appends the gaps between the values, modulo the number of slots. A gap of 1 is followed by the number of
/// such gaps in a row.
void write_gaps(std::span<const std::uint32_t> values, std::uint32_t slots, BitWriter& bits) {
  for (std::size_t at = 1; at < values.size();) {
    const std::uint32_t gap = values[at] - values[at - 1] + (values[at] < values[at - 1] ? slots : 0);
    bits.gamma(gap);
    const std::size_t start = at;
    ++at;
    if (gap > 1) continue;
    while (at < values.size() && values[at] == values[at - 1] + 1) ++at;
    bits.gamma(static_cast<std::uint32_t>(at - start));
  }
}

void write_blocks(std::span<const std::uint32_t> values, std::span<const Mark> marks,
                  CheckedFileWriter& file) {
  const auto slots = static_cast<std::uint32_t>(values.size());
  const auto sample_bits = static_cast<unsigned>(std::bit_width(slots / tunables::sample_rate));
  std::vector<SuffixArray::Block> blocks;
  BitWriter bits;
  for (std::uint32_t first = 0; first < slots; first += SuffixArray::block_slots) {
    const std::uint32_t size = std::min(SuffixArray::block_slots, slots - first);
    blocks.push_back({values[first], bits.align()});
    std::size_t count = 0;
    while (count < marks.size() && marks[count].slot < first + size) ++count;
    bits.put(count, SuffixArray::mark_count_bits);
    for (const Mark& mark : marks.first(count)) {
      bits.put(mark.slot - first, SuffixArray::mark_index_bits);
      bits.put(mark.sample, sample_bits);
    }
    marks = marks.subspan(count);
    write_gaps(values.subspan(first, size), slots, bits);
  }
  std::vector<std::uint32_t> signposts;
  for (std::size_t block = 0; block < blocks.size(); block += SuffixArray::blocks_per_signpost)
    signposts.push_back(blocks[block].first_value);
  blocks.push_back({0, bits.align()});
  file.add(signposts);
  file.add(blocks);
  file.add(bits.finish());
}

}  // namespace

void write_suffix_array(std::string leaf_text, std::span<const OwnFork> own, std::span<const Fork> older,
                        CheckedFileWriter& file) {
  SortedText sorted(std::move(leaf_text));
  const std::vector<std::uint32_t> first_slots = first_slots_of(sorted.reversed);
  const SortedForks forks = sort_forks(sorted, own, older);
  std::vector<std::uint32_t> slots = std::move(sorted.lengths);
  file.add(std::vector{static_cast<std::uint32_t>(slots.size()), tunables::sample_rate, forks.widest,
                       forks.list.starts});
  file.add(first_slots);
  file.add(forks.list.bytes);
  const std::vector<Mark> marks = link_slots(slots, sorted.reversed, first_slots);
  std::string().swap(sorted.reversed);
  write_blocks(slots, marks, file);
}

}  // namespace stoa
