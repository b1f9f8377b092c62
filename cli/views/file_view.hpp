#pragma once

#include <string>

#include "cli/output/appearance.hpp"
#include "gitbridge/files/file_list.hpp"

namespace stoa::cli {

/// Returns the lines that say when a file came and went and, if HEAD lacks it, which command brings it back.
/// The file must have its details.
std::string file_view(const git::ListedFile& file, const Appearance& appearance);

}  // namespace stoa::cli
