// The options and settings of git log under which the index is known to name every commit that git would
// print, and git to print each of them as it would in a full walk. Whatever is not listed is git's job.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/log/log_options.hpp"
#include "gitbridge/repo/config.hpp"

namespace stoa::cli {

enum class LogRole {
  unserved,
  commit_display,  ///< How a commit itself is shown.
  diff_display,    ///< How its changes are compared and shown.
  pickaxe,
  filter,
  walk,
  order,
  count,
  reverse,
  redirect,
};

/// Returns what an option does, or `unserved` if it or its value is not known to be safe. `name` has its
/// dashes.
LogRole role_of(std::string_view name, const std::optional<std::string>& value);

/// Names the first setting, or format defined by one, that the index cannot serve beside these options.
std::optional<std::string> unserved_by_settings(const git::Config& config, const GitLogOptions& options);

/// Returns whether the settings make git look for copies.
bool finds_copies(const git::Config& config);

}  // namespace stoa::cli
