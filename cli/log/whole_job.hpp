#pragma once

#include <optional>
#include <string>

#include "cli/log/log_options.hpp"
#include "cli/options/scope.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

/// Runs git log over all of history, with the words in the order in which they were given, and returns
/// whether it printed a commit. Throws Error with git's reason if git refuses them.
bool let_git_log(const LogOptions& options, const Operands& operands,
                 const std::optional<std::string>& snippet, const git::Repository& repository,
                 Output& output);

}  // namespace stoa::cli
