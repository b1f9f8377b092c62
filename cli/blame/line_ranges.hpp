// The ranges of -L, as git blame reads them.
#pragma once

#include <string_view>

#include "cli/options/parsed_words.hpp"
#include "gitbridge/diff/file_lines.hpp"
#include "gitbridge/history/intervals.hpp"

namespace stoa::cli {

/// Returns the lines that any of the ranges has, from 0, or all if there are none. Throws Error (usage).
git::Intervals lines_in_ranges(const Words& ranges, const git::FileLines& file, std::string_view path);

}  // namespace stoa::cli
