#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace stoa::cli {

/// Keeps something until the process ends, which frees all at once. Taking the results of a search apart
/// piece by piece would add up to a tenth to its time. It is for one thread.
inline void leave_to_exit(std::shared_ptr<const void> results) {
  // The list is never destroyed, and a leak checker finds all that it holds through this pointer.
  static auto* const kept = new std::vector<std::shared_ptr<const void>>();
  kept->push_back(std::move(results));
}

}  // namespace stoa::cli
