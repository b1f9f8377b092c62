#include "base/strings.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "base/bytes.hpp"

namespace stoa {
namespace {

/// Sixteen bytes at once, in whatever instructions every processor of its kind has.
using Lanes = signed char __attribute__((vector_size(16)));

/// memcmp chooses its vector instructions at run time, but does not say where the difference is.
constexpr std::size_t long_stride = 512;

std::uint64_t difference(const char* one, const char* other) {
  return load<std::uint64_t>(one) ^ load<std::uint64_t>(other);
}

}  // namespace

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

// Sixteen starts at a time are tried by the needle's first and last byte, which in source code is several
// times as quick as memmem. That still takes the rest, and any text in which those two bytes prove to be
// common.
std::size_t find_bytes(std::string_view text, std::string_view needle) {
  const auto first = static_cast<signed char>(needle.front());
  const auto last = static_cast<signed char>(needle.back());
  std::size_t at = 0;
  // A wrong start is charged the needle's size, and that may add up to the bytes passed and a little more.
  for (std::size_t wasted = 0;
       at + needle.size() + sizeof(Lanes) <= text.size() && wasted <= at + long_stride; at += sizeof(Lanes)) {
    const Lanes fits =
        (load<Lanes>(&text[at]) == first) & (load<Lanes>(&text[at + needle.size() - 1]) == last);
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(fits);
    if ((halves[0] | halves[1]) == 0) continue;
    for (std::size_t lane = 0; lane < sizeof(Lanes); ++lane) {
      if (fits[lane] == 0) continue;
      if (text.substr(at + lane, needle.size()) == needle) return at + lane;
      wasted += needle.size();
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
