// A table of numbers that is read where it lies: any field costs one load, and nothing is decoded before it.
//
// Each column takes as many bits as its largest number needs, and the rows follow each other without a gap.
// The rows (5, 0) and (2, 1) have columns of 3 bits and of 1, so they fill one byte: 101 0 010 1.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "base/bytes.hpp"

namespace stoa {

template <std::size_t Columns>
class PackedRows {
 public:
  static_assert(Columns * 32 <= UINT8_MAX);
  using Row = std::array<std::uint32_t, Columns>;
  /// For each column, this has the bit of a row at which it ends. The caller stores it beside the rows.
  using Shape = std::array<std::uint8_t, Columns>;

  /// A field is fetched as a whole word, so this many bytes after a table must be readable.
  static constexpr std::size_t overhang = sizeof(std::uint64_t);

  /// Returns the narrowest shape that holds the rows. A row takes at least one bit, so that a damaged number
  /// of rows cannot be far greater than their bytes.
  static Shape shape_of(std::span<const Row> rows) {
    Row bits{1};
    for (const Row& row : rows) {
      for (std::size_t column = 0; column < Columns; ++column) bits[column] |= row[column];
    }
    Shape shape{};
    unsigned end = 0;
    for (std::size_t column = 0; column < Columns; ++column) {
      end += static_cast<unsigned>(std::bit_width(bits[column]));
      shape[column] = static_cast<std::uint8_t>(end);
    }
    return shape;
  }

  /// Appends the rows, from the lowest bit of each byte up, and fills the last byte with zeros.
  static void write(std::span<const Row> rows, const Shape& shape, ByteWriter& out) {
    std::uint64_t pending = 0;
    unsigned used = 0;
    for (const Row& row : rows) {
      for (std::size_t column = 0; column < Columns; ++column) {
        pending |= std::uint64_t{row[column]} << used;
        used += shape[column] - start_of(shape, column);
        if (used < 32) continue;
        out.word(static_cast<std::uint32_t>(pending));
        pending >>= 32;
        used -= 32;
      }
    }
    for (unsigned written = 0; written < used; written += 8)
      out.word(static_cast<std::uint8_t>(pending >> written));
  }

  /// Takes a table from the reader, whose bytes must outlive it. Throws Error (damaged_index).
  PackedRows(const Shape& shape, std::uint32_t rows, ByteReader& in) : shape_(shape), rows_(rows) {
    bool is_sound = shape[0] > 0;
    for (std::size_t column = 0; column < Columns; ++column)
      is_sound &= shape[column] - start_of(shape, column) <= 32;
    if (!is_sound) throw_damaged("a table has columns of no possible width");
    bytes_ = in.take((std::uint64_t{rows} * shape.back() + 7) / 8).data();
  }

  std::uint32_t size() const { return rows_; }

  /// Returns a field. The row must be less than size().
  [[gnu::always_inline]] std::uint32_t at(std::uint32_t row, std::size_t column) const {
    const unsigned start = start_of(shape_, column);
    const std::uint64_t bit = std::uint64_t{row} * shape_.back() + start;
    const std::uint64_t mask = (std::uint64_t{1} << (shape_[column] - start)) - 1;
    return static_cast<std::uint32_t>(load<std::uint64_t>(bytes_ + bit / 8) >> bit % 8 & mask);
  }

 private:
  static unsigned start_of(const Shape& shape, std::size_t column) {
    return column == 0 ? 0 : shape[column - 1];
  }

  Shape shape_;
  std::uint32_t rows_;
  const char* bytes_ = nullptr;
};

/// Returns the difference of two numbers modulo 2^32, such that 0, -1, 1, -2 … become 0, 1, 2, 3 …
inline std::uint32_t pack_difference(std::uint32_t value, std::uint32_t base) {
  return (value - base) << 1 ^ (0 - ((value - base) >> 31));
}

/// Returns the value from which pack_difference() made `packed`.
inline std::uint32_t unpack_difference(std::uint32_t packed, std::uint32_t base) {
  return base + (packed >> 1 ^ (0 - (packed & 1)));
}

}  // namespace stoa
