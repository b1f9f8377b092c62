// Numbers and dates as text, the same in every locale.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gitbridge/history/commit.hpp"

namespace stoa::cli {

void append_number(std::string& text, std::uint64_t number);

/// Returns a text such as "12,345".
std::string grouped(std::uint64_t number);
/// Returns a text such as "1 commit", "2 commits" or "2 matches".
std::string counted(std::uint64_t number, std::string_view noun);
/// Returns a text such as "512 bytes" or "12.3 MB".
std::string byte_size(std::uint64_t bytes);
/// Returns a text such as "37%". It rounds down, so that only the whole is 100%.
std::string percentage(std::uint64_t part, std::uint64_t whole);

/// Returns the author date in the author's zone, such as "2020-09-13T14:26:40+02:00". Years are held within 0
/// to 9999.
std::string iso_date(const git::CommitDetails& details);
/// Returns the day of that, such as "2020-09-13".
inline std::string day_of(const git::CommitDetails& details) { return iso_date(details).substr(0, 10); }

}  // namespace stoa::cli
