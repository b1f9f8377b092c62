#pragma once

#include <cstddef>

#include "engine/load/builder.hpp"
#include "engine/search/forest.hpp"

namespace stoa {

/// Builds the segments from `first` on anew, as few as will hold them, and hands them to `sink`. Joined trees
/// have deeper leaves, so ownership is decided again. Labels stay; the merged versions get new ids.
void merge_segments(const Forest& forest, std::size_t first, const BuildOptions& options, Batch::Sink sink);

}  // namespace stoa
