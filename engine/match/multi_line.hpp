#pragma once

#include <memory>

#include <stoa/matcher.hpp>

#include "engine/match/regex_finder.hpp"
#include "engine/match/regex_reader.hpp"

namespace stoa {

/// For RE2's syntax. `facts` are those of all the pattern's expressions as one, with the tokens. Null if it
/// means the same within each line.
std::unique_ptr<Matcher> multi_line_matcher(const Pattern& pattern, RegexFacts facts);

/// For a finder of which nothing more is known.
std::unique_ptr<Matcher> whole_text_matcher(const Pattern& pattern, RegexFacts facts, RegexFinder finder);

}  // namespace stoa
