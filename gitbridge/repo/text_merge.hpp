#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stoa::git {

/// Returns the three-way merge of a file's versions, or nothing if they conflict. It is libgit2's, which the
/// first call loads, and touches no repository. Throws Error (git).
std::optional<std::string> merge_texts(std::string_view base, std::string_view ours, std::string_view theirs);

}  // namespace stoa::git
