// Builds prefilters in their simplest form.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "engine/search/matcher.hpp"

namespace stoa {

/// A step for any one of these characters.
Step step_for(std::u32string_view characters);

/// The steps in a row, without those that repeat at either end: they would tell nothing. `anything` if no
/// step is left.
Prefilter text_prefilter(std::vector<Step> steps);

/// The prefilter for `size` characters in a row, given a way to append the steps for each. A long sequence
/// gives only some stretches, spread over it, so the prefilter stays small.
Prefilter sampled_prefilter(std::size_t size,
                            const std::function<void(std::size_t, std::vector<Step>&)>& add_steps);

/// These flatten parts of their own kind, and give a single part as it is.
Prefilter all_of(std::vector<Prefilter> parts);
Prefilter any_of(std::vector<Prefilter> parts);

/// Whether a prefilter that these functions built says that nothing can match.
bool is_impossible(const Prefilter& prefilter);

}  // namespace stoa
