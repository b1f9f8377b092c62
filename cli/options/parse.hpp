#pragma once

#include "cli/options/parsed_words.hpp"

namespace stoa::cli {

/// Reads the words after a command's name as git would. Options are never abbreviated, short ones combine, a
/// value that is needed may be any word, and one that is optional must follow a `=`. Throws Error (usage).
ParsedWords parse_words(const Command& command, const Words& words);

/// Returns whether --json is among the options, even if `words` cannot be parsed.
bool asks_for_json(const Command& command, const Words& words);

}  // namespace stoa::cli
