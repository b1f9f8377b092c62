#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "gitbridge/history/history.hpp"
#include "gitbridge/history/state.hpp"
#include "gitbridge/limits.hpp"

namespace stoa::git {

/// Stores the bytes of a new file, on disk or in memory, and returns it open.
using StoreFile = std::function<std::unique_ptr<const CheckedFile>(const std::string& bytes)>;

struct StateOptions {
  /// A new frozen layer is written once the recent one would hold more commits than this. The limits on its
  /// blobs, and on the work of patching the orders, are multiples of it.
  std::size_t recent_commits = limits::recent_commits;
  /// This many threads find the merge bases of a new frozen layer. With 0, that is left to searches.
  unsigned threads = 1;
};

/// Writes the recent layer, and a new frozen one if that is due, and returns the state that they make.
/// `history` must hold all of the draft's commits and blobs. Throws Error (git) if freezing meets a cycle.
State write_state(StateDraft draft, const History& history, const StateOptions& options,
                  const StoreFile& store);

}  // namespace stoa::git
