#pragma once

#include <string>

#include <stoa/matcher.hpp>

#include "cli/options/options.hpp"
#include "gitbridge/text/snippet_file.hpp"

namespace stoa::cli {

/// The bytes of a file, or of standard input for "-". Throws Error (io, or limit past 64 MiB).
std::string read_input(const std::string& name);

/// That of --encoding, or else of stoa.encoding.
git::EncodingName encoding_for_input(const Options& options);

/// The snippets of -e, -f and --snippet-file, or else the first operand, which is taken from `options`.
/// If `exact`, files are not decoded. Throws Error (usage) if there is no snippet.
Words take_snippets(Options& options, git::Decoding decoding);

/// The snippets, and how the options of grep say to match them.
Pattern take_pattern(Options& options);

/// Warns of what a user of git grep may have typed, and that means something else here.
void warn_of_pitfalls(const Options& options, const Matcher& matcher);

}  // namespace stoa::cli
