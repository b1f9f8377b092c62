#include <divsufsort.h>

#include <algorithm>
#include <bit>
#include <new>

#include "base/sorting.hpp"
#include "engine/segment/suffix_array.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Lowest bit first.
class BitWriter {
 public:
  /// `count` is at most 32.
  void put(std::uint64_t bits, unsigned count) {
    pending_ |= bits << used_;
    used_ += count;
    if (used_ < 32) return;
    words_.push_back(static_cast<std::uint32_t>(pending_));
    pending_ >>= 32;
    used_ -= 32;
  }
  /// As many zeros as the value has bits after its highest, a one, and those bits.
  void gamma(std::uint32_t value) {
    const auto zeros = static_cast<unsigned>(std::bit_width(value) - 1);
    put(0, zeros);
    put((value ^ std::uint64_t{1} << zeros) << 1 | 1, zeros + 1);
  }
  /// Fills the last byte, and returns the number of bytes.
  std::uint32_t align() {
    put(0, (8 - used_ % 8) % 8);
    return static_cast<std::uint32_t>(4 * words_.size() + used_ / 8);
  }
  /// With room for a reader to load a word at the very end.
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

/// For each slot, the length of the leaf text up to its position. Row 0 is the empty prefix.
std::vector<std::uint32_t> sort_slots(const std::string& reversed) {
  const auto size = static_cast<std::uint32_t>(reversed.size());
  std::vector<std::uint32_t> slots(std::size_t{size} + 1);
  if (size > 0 && divsufsort(reinterpret_cast<const sauchar_t*>(reversed.data()),
                             reinterpret_cast<saidx_t*>(&slots[1]), static_cast<saidx_t>(size)) != 0) {
    throw std::bad_alloc();
  }
  for (std::size_t slot = 1; slot < slots.size(); ++slot) slots[slot] = size - slots[slot];
  return slots;
}

std::vector<std::uint64_t> fork_slots(const std::vector<std::uint32_t>& lengths,
                                      std::span<const Fork> forks) {
  if (forks.empty()) return {};
  std::vector<std::uint32_t> slot_of(lengths.size());
  for (std::uint32_t slot = 0; slot < lengths.size(); ++slot) slot_of[lengths[slot]] = slot;
  std::vector<std::uint64_t> keys;
  for (const Fork& fork : forks)
    keys.push_back(std::uint64_t{fork.depth} << 32 | slot_of[fork.leaf + fork.depth]);
  sort_distinct(keys);
  return keys;
}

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
    const std::uint32_t length = slots[slot];
    if (length % tunables::sample_rate == 0) marks.push_back({slot, length / tunables::sample_rate});
    if (length == reversed.size()) {
      whole_slot = slot;
    } else {
      following[slot] = static_cast<unsigned char>(reversed[reversed.size() - length - 1]);
    }
  }
  for (std::uint32_t slot = 0; slot < slots.size(); ++slot)
    slots[slot == whole_slot ? 0 : next_slots[following[slot]]++] = slot;
  return marks;
}

void write_gaps(std::span<const std::uint32_t> values, std::uint32_t slots, BitWriter& bits) {
  for (std::size_t at = 1; at < values.size();) {
    const std::uint32_t gap = values[at] - values[at - 1] + (values[at] < values[at - 1] ? slots : 0);
    bits.gamma(gap);
    const std::size_t start = at++;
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
    bits.put(count, 7);
    for (const Mark& mark : marks.first(count)) {
      bits.put(mark.slot - first, 6);
      bits.put(mark.sample, sample_bits);
    }
    marks = marks.subspan(count);
    write_gaps(values.subspan(first, size), slots, bits);
  }
  blocks.push_back({0, bits.align()});
  file.add(blocks);
  file.add(bits.finish());
}

}  // namespace

void write_suffix_array(std::string leaf_text, std::span<const Fork> forks, CheckedFileWriter& file) {
  std::ranges::reverse(leaf_text);
  std::vector<std::uint32_t> slots = sort_slots(leaf_text);
  const std::vector<std::uint32_t> first_slots = first_slots_of(leaf_text);
  file.add(std::vector<std::uint32_t>{static_cast<std::uint32_t>(slots.size()), tunables::sample_rate});
  file.add(first_slots);
  file.add(fork_slots(slots, forks));
  const std::vector<Mark> marks = link_slots(slots, leaf_text, first_slots);
  write_blocks(slots, marks, file);
}

}  // namespace stoa
