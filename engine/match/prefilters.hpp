#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <stoa/prefilter.hpp>

namespace stoa {

/// The prefilter for `size` characters in turn, given a way to append the steps for each. A long sequence
/// gives only some stretches, spread over it, so the prefilter stays small.
Prefilter sampled_prefilter(std::size_t size,
                            const std::function<void(std::size_t, std::vector<Step>&)>& add_steps);

}  // namespace stoa
