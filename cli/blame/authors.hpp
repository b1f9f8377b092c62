//  Lines  Share  Last        Author
// 12,345    61%  2019-03-01  An Author <an@example.org>
#pragma once

#include "cli/output/appearance.hpp"
#include "cli/output/records.hpp"
#include "gitbridge/blame/authorship.hpp"

namespace stoa::cli {

/// Prints who wrote how many lines, the most first. People are told apart by their names after the mailmap. A
/// pipe gets LINES:DATE:NAME <ADDRESS>.
void print_authors(const git::LineCounts& counts, bool json, const Appearance& appearance, Output& output);

}  // namespace stoa::cli
