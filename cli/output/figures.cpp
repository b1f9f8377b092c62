#include "cli/output/figures.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdlib>

namespace stoa::cli {
namespace {

/// Writes a number over the zeros that come before `end`.
void put_digits(std::string& text, std::size_t end, std::int64_t number) {
  for (; number > 0; number /= 10) {
    --end;
    text[end] = static_cast<char>('0' + number % 10);
  }
}

}  // namespace

void append_number(std::string& text, std::uint64_t number) {
  std::array<char, 20> digits;
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

std::string grouped(std::uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return grouped(number / 1000) + ',' + std::to_string(1000 + number % 1000).substr(1);
}

std::string counted(std::uint64_t number, std::string_view noun) {
  std::string text = grouped(number).append(" ").append(noun);
  if (number != 1) text += noun.ends_with("ch") ? "es" : "s";
  return text;
}

std::string byte_size(std::uint64_t bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  constexpr std::array units{" kB", " MB", " GB", " TB", " PB", " EB"};
  std::size_t unit = 0;
  // From 999,950 on, the figure would be rounded to 1000.0.
  for (; bytes >= 999'950; bytes /= 1000) ++unit;
  const std::uint64_t tenths = (bytes + 50) / 100;
  return std::to_string(tenths / 10) + '.' + std::to_string(tenths % 10) + units[unit];
}

std::string percentage(std::uint64_t part, std::uint64_t whole) {
  return std::to_string(whole == 0 ? 0 : 100 * std::min(part, whole) / whole) + '%';
}

std::string iso_date(const git::CommitDetails& details) {
  using namespace std::chrono;
  constexpr std::int64_t earliest = -62'167'132'800;  // A day inside the years 0 and 9999, for any zone.
  constexpr std::int64_t latest = 253'402'214'399;
  const int zone =
      details.zone_minutes > -24 * 60 && details.zone_minutes < 24 * 60 ? details.zone_minutes : 0;
  const sys_seconds local(seconds(std::clamp(details.time, earliest, latest)) + minutes(zone));
  const sys_days midnight = floor<days>(local);
  const year_month_day date(midnight);
  const hh_mm_ss clock(local - midnight);

  std::string text = zone < 0 ? "0000-00-00T00:00:00-00:00" : "0000-00-00T00:00:00+00:00";
  put_digits(text, 4, static_cast<int>(date.year()));
  put_digits(text, 7, static_cast<unsigned>(date.month()));
  put_digits(text, 10, static_cast<unsigned>(date.day()));
  put_digits(text, 13, clock.hours().count());
  put_digits(text, 16, clock.minutes().count());
  put_digits(text, 19, clock.seconds().count());
  put_digits(text, 22, std::abs(zone) / 60);
  put_digits(text, 25, std::abs(zone) % 60);
  return text;
}

}  // namespace stoa::cli
