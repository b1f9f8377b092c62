#pragma once

#include <string>

#include "cli/options/table.hpp"

namespace stoa::cli {

/// These two return what --help prints, before a command and after one. It fits into 80 columns.
std::string general_help();
std::string help_for(const Command& command);
/// Returns what -h prints for a command with many options: only the common ones. The command must have an
/// example.
std::string brief_help_for(const Command& command);

/// Returns a text such as "-C, --context N" or "--abbrev[=N]".
std::string synopsis_of(const Option& option);
/// Returns a text such as "git stoa trace [OPTION...] FILE".
std::string synopsis_of(const Command& command);

}  // namespace stoa::cli
