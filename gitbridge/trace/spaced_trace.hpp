#pragma once

#include "gitbridge/trace/trace.hpp"

namespace stoa::git {

/// Does what trace() does, but white space is free as under --ignore-space, and counts as one byte toward
/// `min_length` wherever it parts two tokens. The stretches are of whole lines of the text. It makes a search
/// for each line that is not found, and a few for each stretch.
std::vector<TracedStretch> trace_ignoring_space(const ScopedSnapshot& scoped, std::string_view text,
                                                std::uint32_t min_length);

}  // namespace stoa::git
