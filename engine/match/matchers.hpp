// The matcher for each syntax. compile() has checked the number and sizes of the snippets.
#pragma once

#include <memory>

#include <stoa/matcher.hpp>

namespace stoa {

/// For Syntax::literal and Syntax::ignore_space.
std::unique_ptr<Matcher> literal_matcher(const Pattern& pattern);
std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern);
std::unique_ptr<Matcher> fuzzy_matcher(const Pattern& pattern);

/// For a pattern in which some terms are joined or denied.
std::unique_ptr<Matcher> terms_matcher(const Pattern& pattern);

/// Throws Error (bad_pattern or limit) for one that is empty or too long.
void check_snippet(std::string_view snippet);

}  // namespace stoa
