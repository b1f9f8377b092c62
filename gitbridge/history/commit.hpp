#pragma once

#include <cstdint>
#include <string>

namespace stoa::git {

/// Numbers within one index. They only ever append, and say nothing of order in time.
enum class CommitId : std::uint32_t {};
enum class BlobId : std::uint32_t {};
enum class PathId : std::uint32_t {};

/// What is stored of a commit. The strings are UTF-8 if the commit names its encoding, and else its own
/// bytes.
struct CommitDetails {
  std::string author;
  std::string email;
  std::int64_t time = 0;          ///< The author date, in seconds since 1970.
  std::int32_t zone_minutes = 0;  ///< Its offset from UTC.
  std::string subject;
};

/// What is shown of a commit. The strings are valid UTF-8, and may hold control characters.
struct CommitDescription : CommitDetails {
  std::string mapped_author;  ///< Through the mailmap.
  std::string mapped_email;
};

}  // namespace stoa::git
