#pragma once

#include <compare>
#include <cstdint>

#include "gitbridge/history/commit.hpp"

namespace stoa::git {

/// A commit puts a blob at a path, or takes it away, where its first parent differs.
struct Transition {
  /// Tells whether git may take the change for one half of a rename.
  enum class Kind : std::uint8_t {
    unknown,     ///< A symbolic link or a submodule comes or goes, or the index is of format 1.
    edit,        ///< The path holds another blob before or after.
    whole_file,  ///< A regular file is added or deleted.
  };

  BlobId blob{};
  PathId path{};
  CommitId commit{};
  bool arrives = false;  ///< It is false if the blob leaves the path.
  Kind kind = Kind::unknown;

  auto operator<=>(const Transition&) const = default;
};

}  // namespace stoa::git
