// Builds clues in their simplest form.
#pragma once

#include <vector>

#include "engine/search/matcher.hpp"

namespace stoa {

/// The steps in a row, without those that repeat at either end: they would tell nothing. `anything` if no
/// step is left.
Clue text_clue(std::vector<Step> steps);

/// These flatten parts of their own kind, and give a single part as it is.
Clue all_of(std::vector<Clue> parts);
Clue any_of(std::vector<Clue> parts);

}  // namespace stoa
