#pragma once

#include <string>

#include "cli/options/table.hpp"

namespace stoa::cli {

/// What --help prints, within 80 columns.
std::string general_help();
std::string help_for(const Command& command);
/// What -h prints for a command with many options: only the common ones.
std::string brief_help_for(const Command& command);

/// Such as "-C, --context N" or "--abbrev[=N]".
std::string synopsis_of(const Option& option);
/// Such as "git stoa trace [OPTION...] FILE".
std::string synopsis_of(const Command& command);

}  // namespace stoa::cli
