// The number of the pull or merge request that a commit's message names as its own.
#pragma once

#include <cstdint>
#include <string_view>

namespace stoa::git {

/// Returns 0 if there is none. Only the forms count that forges and their bots write. "Fixes #12" is no such
/// form, as it names an issue as a rule.
std::uint32_t pull_number_in(std::string_view subject, std::string_view body);

}  // namespace stoa::git
