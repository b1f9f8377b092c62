// The matcher for each syntax. compile() has checked the number and sizes of the snippets.
#pragma once

#include <memory>

#include <stoa/matcher.hpp>

namespace stoa {

/// Returns the matcher for Syntax::literal or Syntax::ignore_space. All of these throw Error as compile()
/// does.
std::unique_ptr<Matcher> literal_matcher(const Pattern& pattern);
std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern);
std::unique_ptr<Matcher> fuzzy_matcher(const Pattern& pattern);

/// Returns the matcher for a pattern in which some terms are joined or denied.
std::unique_ptr<Matcher> terms_matcher(const Pattern& pattern);

/// Throws Error (bad_pattern or limit) for a snippet that is empty or too long.
void check_snippet(std::string_view snippet);

}  // namespace stoa
