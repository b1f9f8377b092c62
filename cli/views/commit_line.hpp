#pragma once

#include <string>

#include "cli/output/appearance.hpp"

namespace stoa::cli {

/// Returns a commit's id, date, author and subject, with the last two cut so that all fits into `width`
/// columns.
std::string commit_line(git::CommitId commit, std::size_t width, const Appearance& appearance);

}  // namespace stoa::cli
