#pragma once

#include <string_view>
#include <vector>

#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/repo/config.hpp"

namespace stoa::git {

constexpr std::string_view tag_prefix = "refs/tags/";
constexpr std::string_view branch_prefix = "refs/heads/";
constexpr std::string_view remote_prefix = "refs/remotes/";

/// Returns a ref's name without any of those prefixes.
std::string_view short_name(std::string_view ref);

/// Returns whether a ref, such as origin/HEAD, only says which branch of a remote is its default.
inline bool is_remote_head(std::string_view ref) {
  return ref.starts_with(remote_prefix) && ref.ends_with("/HEAD");
}

/// Compares as `version:refname` does, where numbers count by their values: v1.9 comes before v1.10.
bool is_earlier_version(std::string_view one, std::string_view other);

/// Sorts refs in that order. git is asked for it if the settings name suffixes such as -rc.
void sort_by_version(std::vector<NamedCommit>& refs, const Config& config);

}  // namespace stoa::git
