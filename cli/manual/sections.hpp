// The parts of the man page and the completions that come from the table of options. Each replaces the line
// with @TABLE@ in its template.
#pragma once

#include <string>

namespace stoa::cli {

std::string man_section();
std::string bash_section();
std::string zsh_section();
std::string fish_section();

}  // namespace stoa::cli
