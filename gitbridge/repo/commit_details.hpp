#pragma once

#include <cstdint>
#include <string>

namespace stoa::git {

/// What is stored of a commit. The strings are UTF-8 if the commit names its encoding, and else its own
/// bytes.
struct CommitDetails {
  std::string author;
  std::string email;
  std::int64_t time = 0;          ///< The author date, in seconds since 1970.
  std::int32_t zone_minutes = 0;  ///< Its offset from UTC.
  std::string subject;
  std::uint32_t pull = 0;  ///< It is the pull request that its own message names, or 0.
};

}  // namespace stoa::git
