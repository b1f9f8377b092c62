// What a file is for, by the words of its path, and what a line is for. That orders results, and hides none.
#pragma once

#include <cstddef>
#include <string_view>

#include <stoa/search.hpp>

namespace stoa::git {

/// What a person is most likely after comes first.
enum class FileRole { code, test, documentation, borrowed, changelog, translation };

/// Judges a path from the root of the repository. What shows no sign of another role is code.
FileRole role_of(std::string_view path);

/// Returns a number that is lower the more likely the line is to declare what was searched for. That is its
/// indentation if the match is its subject and other words come first, and otherwise the highest there is.
std::size_t declaration_rank_of(const MatchDetails& match);
/// At most this many files of one commit are read to compare their lines by that.
constexpr std::size_t compared_files = 12;

}  // namespace stoa::git
