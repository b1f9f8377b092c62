#pragma once

#include <string>

namespace stoa::cli {

/// Returns the bytes of a file that an option names, or of standard input for "-". Throws Error (io, or limit
/// past 64 MiB).
std::string read_input(const std::string& name);

}  // namespace stoa::cli
