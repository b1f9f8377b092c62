// The encodings that all index files share: little-endian words, and varints of seven bits a byte.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace stoa {

static_assert(std::endian::native == std::endian::little, "index files are mapped as little-endian words");

/// Throws Error (damaged_index), with `what` as the cause.
[[noreturn]] void throw_damaged(std::string_view what);

/// Returns the word at `bytes`, which need not be aligned.
template <class Word>
Word load(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Returns a view of the words' memory, which is valid until the vector changes.
template <class Word>
std::string_view bytes_of(const std::vector<Word>& words) {
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(Word)};
}

/// Returns room for so many bytes. Unlike a string's, they are not set to zero first.
inline std::shared_ptr<char> unfilled_bytes(std::size_t size) {
  return {static_cast<char*>(::operator new(size)), [](char* bytes) { ::operator delete(bytes); }};
}

class ByteWriter {
 public:
  template <class Word>
  void word(Word value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  void number(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_.push_back(static_cast<char>(value | 0x80));
    bytes_.push_back(static_cast<char>(value));
  }
  /// Writes 0, -1, 1, -2 … as 0, 1, 2, 3 …, so that small numbers of either sign are short.
  void signed_number(std::int64_t value) {
    number((static_cast<std::uint64_t>(value) << 1) ^ static_cast<std::uint64_t>(value >> 63));
  }
  void text(std::string_view value) {
    number(value.size());
    bytes_.append(value);
  }

  std::size_t size() const { return bytes_.size(); }
  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

/// Reads what a ByteWriter wrote. Running out of bytes, or out of range, is damage.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  bool at_end() const { return rest_.empty(); }
  std::string_view take(std::uint64_t size) {
    if (size > rest_.size()) throw_damaged("a record is cut short");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }
  template <class Word>
  Word word() {
    return load<Word>(take(sizeof(Word)).data());
  }
  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      value |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return value;
    }
    throw_damaged("a number is cut short");
  }
  std::uint32_t number_up_to(std::uint64_t most) {
    const std::uint64_t value = number();
    if (value > most || value > UINT32_MAX) throw_damaged("a number is out of range");
    return static_cast<std::uint32_t>(value);
  }
  std::uint32_t number32() { return number_up_to(UINT32_MAX); }
  /// Reads how many items follow. Each must take at least one byte, so a damaged count cannot ask for much
  /// memory.
  std::uint32_t count() { return number_up_to(rest_.size()); }
  std::int64_t signed_number() {
    const std::uint64_t value = number();
    return static_cast<std::int64_t>((value >> 1) ^ (0 - (value & 1)));
  }
  std::string_view text() { return take(number()); }

 private:
  std::string_view rest_;
};

/// Returns the 64-bit XXH3 hash. Index files depend on it.
std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed = 0);

/// Returns the first number in [low, high) for which `is_before` is false, or else `high`. It must be true
/// for all numbers before that one, and for none after.
template <class Predicate>
std::uint32_t partition_point(std::uint32_t low, std::uint32_t high, Predicate is_before) {
  while (low < high) {
    const std::uint32_t middle = low + (high - low) / 2;
    if (is_before(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace stoa
