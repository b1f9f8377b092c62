// The commands. Each throws Error if it fails, and leaves the exit status to main().
#pragma once

#include "cli/options/options.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

enum class Outcome { done, nothing_found };

Outcome run_grep(Options options, Output& output);
Outcome run_trace(Options options, Output& output);
/// Takes the words unparsed, as most of its options are git's.
Outcome run_log(const Command& command, const Words& words, Output& output);

Outcome run_index(const Options& options, Output& output);
Outcome run_gc(const Options& options, Output& output);
Outcome run_status(const Options& options, Output& output);
Outcome run_verify(const Options& options, Output& output);

/// If the options ask for help, prints it and returns true.
bool print_help_if_asked(const Options& options, Output& output);

/// Runs the command line, without the program's name. `json` is set as soon as it is known that errors are
/// wanted as records.
Outcome dispatch(const Words& words, Output& output, bool& json);

}  // namespace stoa::cli
