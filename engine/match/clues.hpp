// Builds clues in their simplest form.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "engine/search/matcher.hpp"

namespace stoa {

/// A place for any one of these characters.
Step step_for(std::u32string_view characters);

/// The steps in a row, without those that repeat at either end: they would tell nothing. `anything` if no
/// step is left.
Clue text_clue(std::vector<Step> steps);

/// The clue for `size` characters in a row, given a way to append the steps for each. A long row gives only
/// some stretches, spread over it, so the clue stays small.
Clue sampled_clue(std::size_t size, const std::function<void(std::size_t, std::vector<Step>&)>& add_steps);

/// These flatten parts of their own kind, and give a single part as it is.
Clue all_of(std::vector<Clue> parts);
Clue any_of(std::vector<Clue> parts);

/// Whether a clue that these functions built says that nothing can match.
bool is_impossible(const Clue& clue);

}  // namespace stoa
