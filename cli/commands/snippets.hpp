// Reads the snippets that the options name, and warns of those that may not mean what was meant.
#pragma once

#include <optional>
#include <string>

#include "cli/options/options.hpp"
#include "gitbridge/text/snippet_file.hpp"

namespace stoa::cli {

/// Returns a function that gives the named encoding, or else that of stoa.encoding.
git::EncodingName encoding_for_input(const std::optional<std::string>& named);

/// Gives the pattern its snippets and terms, and warns of white space in their files that cannot be seen. The
/// pattern must have its syntax already. Throws Error (bad_pattern) if there is no snippet.
void read_snippets(const SnippetOptions& options, git::Decoding decoding, Pattern& pattern);

/// Returns whether a snippet has a capital letter, other than in the syntax of an expression.
bool has_capital(const Pattern& pattern);

/// Warns of what a user of git grep may have typed, and that means something else here.
void warn_of_pitfalls(const SnippetOptions& options, const Matcher& matcher);

}  // namespace stoa::cli
