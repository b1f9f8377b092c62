// What a file is for, by the words of its path, and what a line is for. That orders results, and hides none.
#pragma once

#include <cstddef>
#include <string_view>

#include <stoa/search.hpp>

namespace stoa::git {

/// What a person is most likely after comes first.
enum class FileRole { code, test, documentation, borrowed, changelog, translation };

FileRole role_of(std::string_view path);

/// Of the lines of one commit, the lowest is most likely to declare what was searched for: the match is its
/// subject, other words come first, and it is least indented.
std::size_t declaration_rank_of(const MatchDetails& match);
/// So many files of one commit are compared by that.
constexpr std::size_t compared_files = 12;

}  // namespace stoa::git
