#include <divsufsort.h>

#include <algorithm>
#include <bit>
#include <new>

#include "base/sorting.hpp"
#include "engine/segment/packed_tree.hpp"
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
  std::uint32_t row;
  std::uint32_t sample;
};

/// For each row, the length of the spelling up to its position. Row 0 is the empty prefix.
std::vector<std::uint32_t> sort_rows(const std::string& reversed) {
  const auto size = static_cast<std::uint32_t>(reversed.size());
  std::vector<std::uint32_t> rows(std::size_t{size} + 1);
  if (size > 0 && divsufsort(reinterpret_cast<const sauchar_t*>(reversed.data()),
                             reinterpret_cast<saidx_t*>(&rows[1]), static_cast<saidx_t>(size)) != 0) {
    throw std::bad_alloc();
  }
  for (std::size_t row = 1; row < rows.size(); ++row) rows[row] = size - rows[row];
  return rows;
}

std::vector<std::uint64_t> fork_rows(const std::vector<std::uint32_t>& lengths, std::span<const Fork> forks) {
  if (forks.empty()) return {};
  std::vector<std::uint32_t> row_of(lengths.size());
  for (std::uint32_t row = 0; row < lengths.size(); ++row) row_of[lengths[row]] = row;
  std::vector<std::uint64_t> keys;
  for (const Fork& fork : forks)
    keys.push_back(std::uint64_t{fork.depth} << 32 | row_of[fork.leaf + fork.depth]);
  sort_distinct(keys);
  return keys;
}

std::vector<std::uint32_t> first_rows_of(const std::string& text) {
  std::vector<std::uint32_t> first_rows(257);
  for (const char byte : text) ++first_rows[static_cast<unsigned char>(byte) + 1U];
  first_rows[0] = 1;
  for (std::size_t byte = 1; byte < first_rows.size(); ++byte) first_rows[byte] += first_rows[byte - 1];
  return first_rows;
}

/// Turns each row's length into the row of the position before it, in place, and returns the marks.
std::vector<Mark> link_rows(std::vector<std::uint32_t>& rows, const std::string& reversed,
                            std::vector<std::uint32_t> next_rows) {
  std::vector<Mark> marks;
  marks.reserve(rows.size() / tunables::sample_rate + 1);
  std::vector<unsigned char> following(rows.size());
  std::uint32_t whole_row = 0;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    const std::uint32_t length = rows[row];
    if (length % tunables::sample_rate == 0) marks.push_back({row, length / tunables::sample_rate});
    if (length == reversed.size()) {
      whole_row = row;
    } else {
      following[row] = static_cast<unsigned char>(reversed[reversed.size() - length - 1]);
    }
  }
  for (std::uint32_t row = 0; row < rows.size(); ++row)
    rows[row == whole_row ? 0 : next_rows[following[row]]++] = row;
  return marks;
}

void write_gaps(std::span<const std::uint32_t> values, std::uint32_t rows, BitWriter& bits) {
  for (std::size_t at = 1; at < values.size();) {
    const std::uint32_t gap = values[at] - values[at - 1] + (values[at] < values[at - 1] ? rows : 0);
    bits.gamma(gap);
    const std::size_t start = at++;
    if (gap > 1) continue;
    while (at < values.size() && values[at] == values[at - 1] + 1) ++at;
    bits.gamma(static_cast<std::uint32_t>(at - start));
  }
}

void write_blocks(std::span<const std::uint32_t> values, std::span<const Mark> marks,
                  CheckedFileWriter& file) {
  const auto rows = static_cast<std::uint32_t>(values.size());
  const auto sample_bits = static_cast<unsigned>(std::bit_width(rows / tunables::sample_rate));
  std::vector<PackedTree::Block> blocks;
  BitWriter bits;
  for (std::uint32_t first = 0; first < rows; first += PackedTree::block_rows) {
    const std::uint32_t size = std::min(PackedTree::block_rows, rows - first);
    blocks.push_back({values[first], bits.align()});
    std::size_t count = 0;
    while (count < marks.size() && marks[count].row < first + size) ++count;
    bits.put(count, 7);
    for (const Mark& mark : marks.first(count)) {
      bits.put(mark.row - first, 6);
      bits.put(mark.sample, sample_bits);
    }
    marks = marks.subspan(count);
    write_gaps(values.subspan(first, size), rows, bits);
  }
  blocks.push_back({0, bits.align()});
  file.add(blocks);
  file.add(bits.finish());
}

}  // namespace

void write_packed_tree(std::string spelling, std::span<const Fork> forks, CheckedFileWriter& file) {
  std::ranges::reverse(spelling);
  std::vector<std::uint32_t> rows = sort_rows(spelling);
  const std::vector<std::uint32_t> first_rows = first_rows_of(spelling);
  file.add(std::vector<std::uint32_t>{static_cast<std::uint32_t>(rows.size()), tunables::sample_rate});
  file.add(first_rows);
  file.add(fork_rows(rows, forks));
  const std::vector<Mark> marks = link_rows(rows, spelling, first_rows);
  write_blocks(rows, marks, file);
}

}  // namespace stoa
