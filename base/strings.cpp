#include "base/strings.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "base/bytes.hpp"

#if defined(__x86_64__)
#include <tmmintrin.h>
#endif

namespace stoa {
namespace {

/// Sixteen bytes at once, in whatever instructions every processor of its kind has.
using Lanes = signed char __attribute__((vector_size(16)));

using Halves = std::array<std::uint64_t, 2>;

Halves halves_of(Lanes lanes) { return std::bit_cast<Halves>(lanes); }

/// memcmp chooses its vector instructions at run time, but does not say where the difference is.
constexpr std::size_t long_stride = 512;

std::uint64_t difference(const char* one, const char* other) {
  return load<std::uint64_t>(one) ^ load<std::uint64_t>(other);
}

std::size_t copy_visible_singly(std::string_view text, char* out) {
  std::size_t size = 0;
  // Each byte is stored and then kept or overwritten, which spares a branch that could not be predicted.
  for (const char byte : text) {
    out[size] = byte;
    size += static_cast<unsigned char>(byte) > ' ' ? 1 : 0;
  }
  return size;
}

#if defined(__x86_64__)
/// For each set of bits, this has their positions in its bytes, from the lowest.
constexpr std::array<std::uint64_t, 256> positions_of_bits = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned bits = 0; bits < table.size(); ++bits) {
    for (unsigned bit = 8; bit > 0; --bit) {
      if ((bits >> (bit - 1) & 1) != 0) table[bits] = table[bits] << 8 | (bit - 1);
    }
  }
  return table;
}();

/// Takes eight bytes at a time, and shuffles the visible ones to the front.
[[gnu::target("avx2")]] std::size_t copy_visible_by_shuffling(std::string_view text, char* out) {
  std::size_t size = 0;
  for (; text.size() >= 8; text.remove_prefix(8)) {
    const __m128i bytes = _mm_cvtsi64_si128(load<std::int64_t>(text.data()));
    // Adding this sets the highest bit of just the visible bytes.
    const auto bits =
        static_cast<std::uint8_t>(_mm_movemask_epi8(_mm_adds_epu8(bytes, _mm_set1_epi8(0x7f - ' '))));
    const __m128i order = _mm_cvtsi64_si128(static_cast<std::int64_t>(positions_of_bits[bits]));
    const std::int64_t visible = _mm_cvtsi128_si64(_mm_shuffle_epi8(bytes, order));
    std::memcpy(out + size, &visible, sizeof visible);
    size += static_cast<std::size_t>(std::popcount(bits));
  }
  return size + copy_visible_singly(text, out + size);
}
#endif

}  // namespace

std::size_t copy_visible(std::string_view text, char* out) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return copy_visible_by_shuffling(text, out);
#endif
  return copy_visible_singly(text, out);
}

std::uint32_t count_lines(std::string_view text) {
  constexpr std::size_t step = 4 * sizeof(Lanes);
  std::uint32_t lines = 0;
  std::size_t at = 0;
  while (text.size() - at >= step) {
    Lanes counts = {};
    const auto breaks = [&](std::size_t lane) {
      return load<Lanes>(&text[at + lane * sizeof(Lanes)]) == '\n';
    };
    // A comparison gives -1 for each LF. A round adds up to 4 to a lane, so 31 rounds fit in a signed byte.
    for (int round = 0; round < 31 && text.size() - at >= step; ++round, at += step) {
      counts -= (breaks(0) + breaks(1)) + (breaks(2) + breaks(3));
    }
    for (std::size_t lane = 0; lane < sizeof(Lanes); ++lane)
      lines += static_cast<unsigned char>(counts[lane]);
  }
  return lines + static_cast<std::uint32_t>(std::count(text.begin() + at, text.end(), '\n'));
}

// Lines are short, so calling memchr for each would cost several times as much.
void find_line_ends(std::string_view text, std::vector<std::uint32_t>& ends) {
  // Multiplying by this gathers the lowest bits of a word's bytes in its highest byte.
  constexpr std::uint64_t gatherer = 0x0102040810204080;
  constexpr std::size_t step = 4 * sizeof(Lanes);
  std::size_t at = 0;
  for (; text.size() - at >= step; at += step) {
    std::uint64_t breaks = 0;
    for (std::size_t part = 0; part < step; part += sizeof(Lanes)) {
      const Halves halves = halves_of((load<Lanes>(&text[at + part]) == '\n') & 1);
      breaks |= (halves[0] * gatherer >> 56 | halves[1] * gatherer >> 56 << 8) << part;
    }
    for (; breaks != 0; breaks &= breaks - 1)
      ends.push_back(static_cast<std::uint32_t>(at) + std::countr_zero(breaks) + 1);
  }
  for (; at < text.size(); ++at) {
    if (text[at] == '\n') ends.push_back(static_cast<std::uint32_t>(at + 1));
  }
}

// Sixteen starts at a time are tried by the needle's first, middle and last byte, which in source code is
// several times as quick as memmem. That still takes the rest, and any text in which those bytes prove to be
// common.
std::size_t find_bytes(std::string_view text, std::string_view needle) {
  const auto first = static_cast<signed char>(needle.front());
  const auto middle = static_cast<signed char>(needle[needle.size() / 2]);
  const auto last = static_cast<signed char>(needle.back());
  std::size_t at = 0;
  const auto fits_at = [&](std::size_t start) {
    return (load<Lanes>(&text[start]) == first) & (load<Lanes>(&text[start + needle.size() / 2]) == middle) &
           (load<Lanes>(&text[start + needle.size() - 1]) == last);
  };
  // A wrong start is charged the needle's size, and that may add up to the bytes passed and a little more.
  for (std::size_t wasted = 0;
       at + needle.size() + sizeof(Lanes) <= text.size() && wasted <= at + long_stride; at += sizeof(Lanes)) {
    // Asking whether any lane is set costs more than comparing, so it is done for four vectors together.
    constexpr std::size_t step = sizeof(Lanes);
    for (; at + needle.size() + 5 * step <= text.size(); at += 4 * step) {
      const Halves any =
          halves_of(fits_at(at) | fits_at(at + step) | fits_at(at + 2 * step) | fits_at(at + 3 * step));
      if ((any[0] | any[1]) != 0) break;
    }
    const Halves halves = halves_of(fits_at(at));
    for (std::size_t half = 0; half < halves.size(); ++half) {
      // Each start that fits leaves one bit.
      for (std::uint64_t bits = halves[half] & 0x0101010101010101; bits != 0; bits &= bits - 1) {
        const std::size_t start = at + 8 * half + static_cast<std::size_t>(std::countr_zero(bits)) / 8;
        if (text.substr(start, needle.size()) == needle) return start;
        wasted += needle.size();
      }
    }
  }
  const void* found = ::memmem(text.data() + at, text.size() - at, needle.data(), needle.size());
  return found != nullptr ? static_cast<std::size_t>(static_cast<const char*>(found) - text.data())
                          : std::string_view::npos;
}

std::uint32_t common_prefix(std::string_view one, std::string_view other) {
  const std::size_t most = std::min(one.size(), other.size());
  std::size_t at = 0;
  for (; at + 8 <= most; at += 8) {
    if (const std::uint64_t bits = difference(&one[at], &other[at]); bits != 0) {
      return static_cast<std::uint32_t>(at + std::countr_zero(bits) / 8);
    }
    // Texts that agree this far are likely to agree much further, which is where memcmp pays.
    if (at != 64) continue;
    while (at + 8 + long_stride <= most && std::memcmp(&one[at + 8], &other[at + 8], long_stride) == 0) {
      at += long_stride;
    }
  }
  while (at < most && one[at] == other[at]) ++at;
  return static_cast<std::uint32_t>(at);
}

std::uint32_t common_suffix(std::string_view one, std::string_view other) {
  const std::size_t most = std::min(one.size(), other.size());
  const char* one_end = one.data() + one.size();
  const char* other_end = other.data() + other.size();
  std::size_t length = 0;
  while (length + long_stride <= most &&
         std::memcmp(one_end - length - long_stride, other_end - length - long_stride, long_stride) == 0) {
    length += long_stride;
  }
  while (length + 8 <= most && difference(one_end - length - 8, other_end - length - 8) == 0) length += 8;
  while (length < most && *(one_end - length - 1) == *(other_end - length - 1)) ++length;
  return static_cast<std::uint32_t>(length);
}

bool lists_word(std::string_view words, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    if (words[at - 1] == ' ' && words[at + word.size()] == ' ') return true;
  }
  return false;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (end > 0) pieces.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

}  // namespace stoa
