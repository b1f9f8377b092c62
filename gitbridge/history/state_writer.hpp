#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "gitbridge/history/history.hpp"
#include "gitbridge/history/state.hpp"
#include "gitbridge/limits.hpp"

namespace stoa::git {

/// Keeps the bytes of a file somewhere, and opens them.
using StoreFile = std::function<std::unique_ptr<const CheckedFile>(const std::string& bytes)>;

struct StateOptions {
  /// All is frozen once the recent one would take in, or have to look at, more commits than this.
  std::size_t recent_commits = limits::recent_commits;
  /// For finding merge bases. With 0 they are left to searches.
  unsigned threads = 1;
};

/// Writes the recent layer, and a new frozen one if that is due. `history` has all of the draft's commits and
/// blobs.
State write_state(StateDraft draft, const History& history, const StateOptions& options,
                  const StoreFile& store);

}  // namespace stoa::git
