#pragma once

#include <string>

#include "cli/output/appearance.hpp"

namespace stoa::cli {

/// A commit's id, date, author and subject, cut to `width` columns.
std::string commit_line(git::CommitId commit, std::size_t width, const Appearance& appearance);

}  // namespace stoa::cli
