// What to say about a command line that cannot be understood.
#pragma once

#include <string>
#include <string_view>

#include <stoa/error.hpp>

#include "cli/options/table.hpp"

namespace stoa::cli {

/// An Error (usage) that ends by pointing to the command's help.
Error usage_error(const Command& command, const std::string& cause);

/// These suggest the nearest word that is known, if one is near.
Error unknown_command(std::string_view word);
Error unknown_option(const Command& command, std::string_view word);

}  // namespace stoa::cli
