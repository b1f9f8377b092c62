#include "engine/segment/suffix_array.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace stoa {

/// Reads one block: first its marks, then its values in order.
class SuffixArray::BlockReader {
 public:
  BlockReader(const SuffixArray& tree, std::uint32_t number) : tree_(tree) {
    const Block block = tree.blocks_[number];
    const std::uint32_t size = tree.blocks_[number + 1].offset - block.offset;
    bits_ = tree.bits_.bytes(block.offset, std::uint64_t{size} + sizeof(std::uint64_t)).data();
    end_ = std::uint64_t{size} * 8;
    value_ = block.first_value;
    marks_ = static_cast<unsigned>(low_bits(peek(0), mark_count_bits));
    at_ = mark_count_bits + marks_ * (mark_index_bits + tree.sample_bits_);
  }

  /// Returns the sample of the block's `index`-th slot, if that is marked.
  std::optional<std::uint32_t> sample(std::uint32_t index) const {
    for (unsigned mark = 0; mark < marks_; ++mark) {
      const std::uint64_t bits = peek(mark_count_bits + mark * (mark_index_bits + tree_.sample_bits_));
      if (low_bits(bits, mark_index_bits) > index) break;
      if (low_bits(bits, mark_index_bits) == index)
        return static_cast<std::uint32_t>(low_bits(bits >> mark_index_bits, tree_.sample_bits_));
    }
    return std::nullopt;
  }

  std::uint32_t value() const { return value_; }

  /// Moves on by so many slots, which the block must have. A gap of 1 is followed by the number of such gaps
  /// in a row.
  void skip(std::uint32_t slots) {
    while (slots > 0) {
      if (ones_ == 0) {
        const std::uint32_t gap = gamma();
        if (gap > 1) {
          add(gap);
          --slots;
          continue;
        }
        ones_ = gamma();
      }
      const std::uint32_t taken = std::min(slots, ones_);
      add(taken);
      ones_ -= taken;
      slots -= taken;
    }
  }

 private:
  static std::uint64_t low_bits(std::uint64_t bits, unsigned count) {
    return bits & ((std::uint64_t{1} << count) - 1);
  }

  /// Returns the bits from `at` on. At least 57 are valid, since up to 7 of a word are shifted out.
  std::uint64_t peek(std::uint64_t at) const {
    if (at > end_) throw_damaged("a block of the tree is cut short");
    return load<std::uint64_t>(bits_ + at / 8) >> (at % 8);
  }

  /// Reads a number in Elias's gamma code.
  std::uint32_t gamma() {
    const std::uint64_t bits = peek(at_);
    // The bit that is added keeps damaged data from giving more than 31 zeros.
    const auto zeros = static_cast<unsigned>(std::countr_zero(bits | std::uint64_t{1} << 31));
    // With up to 28 zeros, the whole code lies within the 57 bits at hand.
    const std::uint64_t rest = zeros <= 28 ? bits >> (zeros + 1) : peek(at_ + zeros + 1);
    at_ += 2 * zeros + 1;
    return static_cast<std::uint32_t>(std::uint64_t{1} << zeros | low_bits(rest, zeros));
  }

  void add(std::uint32_t gap) {
    value_ += gap;
    if (value_ >= tree_.slots_) value_ -= tree_.slots_;
  }

  const SuffixArray& tree_;
  const char* bits_;
  std::uint64_t end_;
  std::uint64_t at_;
  std::uint32_t value_;
  std::uint32_t ones_ = 0;  // So many gaps of 1 are still to come.
  unsigned marks_;
};

SuffixArray::SuffixArray(SectionReader& sections) {
  const Column<std::uint32_t> header(sections.next());
  slots_ = header[0];
  sample_rate_ = header[1];
  if (sample_rate_ == 0 || sample_rate_ > 4096) throw_damaged("a sample rate is out of range");
  sample_bits_ = static_cast<unsigned>(std::bit_width(slots_ / sample_rate_));
  first_slots_ = Column<std::uint32_t>(sections.next());
  // The header of format 1 has only two words.
  if (header.size() > 2) {
    widest_fork_ = header[2];
    forks_ = ForkList(sections.next(), header[3]);
    signposts_ = Column<std::uint32_t>(sections.next());
  } else {
    forks_by_depth_ = Column<std::uint64_t>(sections.next());
  }
  blocks_ = Column<Block>(sections.next());
  bits_ = sections.next();
  if (slots_ == 0 || slots_ / block_slots >= blocks_.size())
    throw_damaged("the tree has the wrong number of slots");
}

// The search narrows in three steps: by signposts, by the first values of blocks, and by decoding one block.
std::uint32_t SuffixArray::lower_bound_of_value(std::uint32_t begin, std::uint32_t end,
                                                std::uint32_t value) const {
  if (begin >= end) return end;
  std::uint32_t low = begin / block_slots + 1;
  std::uint32_t high = (end - 1) / block_slots + 1;
  if (high - low > blocks_per_signpost && signposts_.size() > 0) {
    const std::uint32_t after =
        partition_point((low - 1) / blocks_per_signpost + 1, (high - 1) / blocks_per_signpost + 1,
                        [&](std::uint32_t post) { return signposts_[post] < value; });
    low = std::max(low, (after - 1) * blocks_per_signpost + 1);
    high = std::min(high, after * blocks_per_signpost);
  }
  const std::uint32_t block =
      partition_point(low, high, [&](std::uint32_t number) { return blocks_[number].first_value < value; }) -
      1;
  BlockReader reader(*this, block);
  std::uint32_t slot = std::max(begin, block * block_slots);
  const std::uint32_t last = std::min(end, (block + 1) * block_slots) - 1;
  for (reader.skip(slot % block_slots); reader.value() < value; reader.skip(1)) {
    if (slot == last) return last + 1;
    ++slot;
  }
  return slot;
}

SuffixArray::Point SuffixArray::descend(Point from, unsigned char byte) const {
  Point point{first_slots_[byte], first_slots_[byte + 1U], from.depth + 1};
  if (point.begin > point.end || point.end > slots_) throw_damaged("an arc of the tree leads nowhere");
  if (from.depth == 0) return point;
  point.begin = lower_bound_of_value(point.begin, point.end, from.begin);
  // A longer path occurs no more often than the shorter, which bounds the second search.
  point.end = lower_bound_of_value(point.begin, std::min(point.end, point.begin + from.size()), from.end);
  return point;
}

SuffixArray::Point SuffixArray::find(std::string_view path) const {
  Point point = root();
  for (const char byte : path) point = descend(point, static_cast<unsigned char>(byte));
  return point;
}

void SuffixArray::forks_at(Point point, std::vector<Point>& arcs) const {
  const auto add = [&](std::uint64_t found) {
    const auto slot = static_cast<std::uint32_t>(found);
    arcs.push_back({slot, slot + 1, point.depth});
  };
  if (point.size() > 0 && point.size() <= widest_fork_) {
    for (std::uint64_t slot = forks_.find(point.begin, point.end, point.depth); slot < point.end;
         slot = forks_.find(slot + 1, point.end, point.depth))
      add(slot);
  }
  const std::uint64_t depth = std::uint64_t{point.depth} << 32;
  for (std::uint32_t next = forks_by_depth_.lower_bound(depth | point.begin);
       next < forks_by_depth_.size() && forks_by_depth_[next] < (depth | point.end); ++next)
    add(forks_by_depth_[next]);
}

std::uint32_t SuffixArray::locate(std::uint32_t slot) const {
  for (std::uint32_t steps = 0; steps < sample_rate_; ++steps) {
    BlockReader reader(*this, slot / block_slots);
    if (const auto sample = reader.sample(slot % block_slots)) return *sample * sample_rate_ + steps;
    reader.skip(slot % block_slots);
    slot = reader.value();
  }
  throw_damaged("a leaf has no position");
}

}  // namespace stoa
