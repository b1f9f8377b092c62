// What a step did to several lines.
#pragma once

#include <span>

#include "gitbridge/lineage/steps.hpp"

namespace stoa::git {

/// Returns whether two places differ at most in white space and wrapping.
bool have_same_words(const LinePlace& one, const LinePlace& other, FileReader& reader);

/// Returns whether a place of a merge has a line with words that none of its earlier places has.
bool has_own_lines(const LinePlace& merged, std::span<const SteppedLine> earlier, FileReader& reader);

}  // namespace stoa::git
