#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <stoa/prefilter.hpp>

namespace stoa {

/// Returns the prefilter for `size` characters in turn. `add_steps` must append the steps for the character
/// at an index. Of a long sequence only some samples are taken, spread over it, so the prefilter stays small.
Prefilter sampled_prefilter(std::size_t size,
                            const std::function<void(std::size_t, std::vector<Step>&)>& add_steps);

}  // namespace stoa
