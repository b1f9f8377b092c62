#pragma once

#include <cstdint>
#include <string>

#include "gitbridge/repo/commit_details.hpp"

namespace stoa::git {

/// Numbers within one index. They only ever append, and say nothing of order in time.
enum class CommitId : std::uint32_t {};
enum class BlobId : std::uint32_t {};
enum class PathId : std::uint32_t {};

constexpr CommitId no_commit{UINT32_MAX};
constexpr BlobId no_blob{UINT32_MAX};

/// What is shown of a commit. The strings are valid UTF-8, and may hold control characters.
struct CommitDescription : CommitDetails {
  std::string mapped_author;  ///< Through the mailmap.
  std::string mapped_email;
};

}  // namespace stoa::git
