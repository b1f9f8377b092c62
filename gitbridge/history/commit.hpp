#pragma once

#include <cstdint>
#include <string>

#include "gitbridge/repo/commit_details.hpp"

namespace stoa::git {

/// Commits, blobs and paths are numbered within one index, as it meets them. A stored number never changes,
/// and says nothing of order in time.
enum class CommitId : std::uint32_t {};
enum class BlobId : std::uint32_t {};
enum class PathId : std::uint32_t {};

constexpr CommitId no_commit{UINT32_MAX};
constexpr BlobId no_blob{UINT32_MAX};

/// What is shown of a commit. The strings are valid UTF-8, and may hold control characters.
struct CommitDescription : CommitDetails {
  std::string mapped_author;  ///< The author's name after the mailmap has been applied.
  std::string mapped_email;
};

}  // namespace stoa::git
