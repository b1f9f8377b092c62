#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <stoa/builder.hpp>

#include "engine/segment/layout.hpp"

namespace stoa {

/// A version whose alignment is known, on its way into a segment.
struct Draft {
  std::shared_ptr<const Text> text;
  std::vector<StoredRun> runs;
  /// This is one more than the longest chain of a parent that the runs name, or 0 without runs.
  std::uint32_t chain = 0;
  Label label = 0;
};

/// Returns the addition's runs with their line shifts. Each shares what it can without a look at a tree.
/// Throws Error (usage) for a wrong alignment.
std::vector<StoredRun> runs_of(const Addition& addition, Offset depth_limit);

}  // namespace stoa
