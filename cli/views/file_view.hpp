#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "gitbridge/files/file_list.hpp"

namespace stoa::cli {

/// When a file came and went, and if HEAD lacks it, the command that brings it back.
std::string file_view(const git::ListedFile& file, const Appearance& appearance);

}  // namespace stoa::cli
