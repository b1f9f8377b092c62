#pragma once

#include <memory>

#include <stoa/matcher.hpp>

#include "engine/match/regex_facts.hpp"
#include "engine/match/regex_finder.hpp"

namespace stoa {

/// Returns the matcher for `tokens`, which are all the pattern's expressions joined into one of RE2's.
/// Returns null if that means the same within each line.
std::unique_ptr<Matcher> multi_line_matcher(const Pattern& pattern, RegexFacts facts,
                                            std::vector<RegexToken> tokens);

/// Returns a matcher that reads whole texts, for a finder whose reach is not known.
std::unique_ptr<Matcher> whole_text_matcher(const Pattern& pattern, RegexFacts facts, RegexFinder finder);

}  // namespace stoa
