#include "engine/segment/packed_tree.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace stoa {

/// Reads one block: first its marks, then its values in order.
class PackedTree::BlockReader {
 public:
  BlockReader(const PackedTree& tree, std::uint32_t number) : tree_(tree) {
    const Block block = tree.blocks_[number];
    const std::uint32_t size = tree.blocks_[number + 1].offset - block.offset;
    bits_ = tree.bits_.bytes(block.offset, std::uint64_t{size} + sizeof(std::uint64_t)).data();
    end_ = std::uint64_t{size} * 8;
    value_ = block.first_value;
    marks_ = static_cast<unsigned>(peek(0) & 127);
    at_ = 7 + marks_ * (6 + tree.sample_bits_);
  }

  /// The sample of the block's `index`-th row, if that is marked.
  std::optional<std::uint32_t> sample(std::uint32_t index) const {
    for (unsigned mark = 0; mark < marks_; ++mark) {
      const std::uint64_t bits = peek(7 + mark * (6 + tree_.sample_bits_));
      if ((bits & 63) > index) break;
      if ((bits & 63) == index) return static_cast<std::uint32_t>(low_bits(bits >> 6, tree_.sample_bits_));
    }
    return std::nullopt;
  }

  std::uint32_t value() const { return value_; }

  void skip(std::uint32_t rows) {
    while (rows > 0) {
      if (ones_ == 0) {
        const std::uint32_t gap = gamma();
        if (gap > 1) {
          add(gap);
          --rows;
          continue;
        }
        ones_ = gamma();
      }
      const std::uint32_t taken = std::min(rows, ones_);
      add(taken);
      ones_ -= taken;
      rows -= taken;
    }
  }

 private:
  static std::uint64_t low_bits(std::uint64_t bits, unsigned count) {
    return bits & ((std::uint64_t{1} << count) - 1);
  }

  /// At least 57 bits.
  std::uint64_t peek(std::uint64_t at) const {
    if (at > end_) throw_damaged("a block of the tree is cut short");
    return load<std::uint64_t>(bits_ + at / 8) >> (at % 8);
  }

  std::uint32_t gamma() {
    const std::uint64_t bits = peek(at_);
    const auto zeros = static_cast<unsigned>(std::countr_zero(bits | std::uint64_t{1} << 31));
    const std::uint64_t rest = zeros <= 28 ? bits >> (zeros + 1) : peek(at_ + zeros + 1);
    at_ += 2 * zeros + 1;
    return static_cast<std::uint32_t>(std::uint64_t{1} << zeros | low_bits(rest, zeros));
  }

  void add(std::uint32_t gap) {
    value_ += gap;
    if (value_ >= tree_.rows_) value_ -= tree_.rows_;
  }

  const PackedTree& tree_;
  const char* bits_;
  std::uint64_t end_;
  std::uint64_t at_;
  std::uint32_t value_;
  std::uint32_t ones_ = 0;  // Gaps of 1 still to come.
  unsigned marks_;
};

PackedTree::PackedTree(SectionReader& sections) {
  const Column<std::uint32_t> header(sections.next());
  rows_ = header[0];
  sample_rate_ = header[1];
  if (sample_rate_ == 0 || sample_rate_ > 4096) throw_damaged("a sample rate is out of range");
  sample_bits_ = static_cast<unsigned>(std::bit_width(rows_ / sample_rate_));
  first_rows_ = Column<std::uint32_t>(sections.next());
  forks_ = Column<std::uint64_t>(sections.next());
  blocks_ = Column<Block>(sections.next());
  bits_ = sections.next();
  if (rows_ == 0 || rows_ / block_rows >= blocks_.size())
    throw_damaged("the tree has the wrong number of rows");
}

// The values rise within [begin, end).
std::uint32_t PackedTree::first_row_reaching(std::uint32_t begin, std::uint32_t end,
                                             std::uint32_t value) const {
  if (begin >= end) return end;
  const std::uint32_t block =
      partition_point(begin / block_rows + 1, (end - 1) / block_rows + 1,
                      [&](std::uint32_t number) { return blocks_[number].first_value < value; }) -
      1;
  BlockReader reader(*this, block);
  std::uint32_t row = std::max(begin, block * block_rows);
  const std::uint32_t last = std::min(end, (block + 1) * block_rows) - 1;
  for (reader.skip(row % block_rows); reader.value() < value; reader.skip(1)) {
    if (row++ == last) break;
  }
  return row;
}

PackedTree::Point PackedTree::descend(Point from, unsigned char byte) const {
  Point point{first_rows_[byte], first_rows_[byte + 1U], from.depth + 1};
  if (point.begin > point.end || point.end > rows_) throw_damaged("an arc of the tree leads nowhere");
  if (from.depth == 0) return point;
  point.begin = first_row_reaching(point.begin, point.end, from.begin);
  point.end = first_row_reaching(point.begin, std::min(point.end, point.begin + from.size()), from.end);
  return point;
}

void PackedTree::forks_at(Point point, std::vector<Point>& arcs) const {
  const std::uint64_t depth = std::uint64_t{point.depth} << 32;
  for (std::uint32_t next = forks_.lower_bound(depth | point.begin);
       next < forks_.size() && forks_[next] < (depth | point.end); ++next) {
    const auto row = static_cast<std::uint32_t>(forks_[next]);
    arcs.push_back({row, row + 1, point.depth});
  }
}

std::uint32_t PackedTree::locate(std::uint32_t row) const {
  for (std::uint32_t steps = 0; steps < sample_rate_; ++steps) {
    BlockReader reader(*this, row / block_rows);
    if (const auto sample = reader.sample(row % block_rows)) return *sample * sample_rate_ + steps;
    reader.skip(row % block_rows);
    row = reader.value();
  }
  throw_damaged("a leaf has no position");
}

}  // namespace stoa
