// The commands. Each throws Error if it fails, and leaves the exit status to main().
#pragma once

#include "cli/log/log_options.hpp"
#include "cli/options/file_options.hpp"
#include "cli/output/outcome.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

Outcome run_grep(const Command& command, const GrepOptions& options, Output& output);
Outcome run_files(const Command& command, const FilesOptions& options, Output& output);
Outcome run_story(const Command& command, const StoryOptions& options, Output& output);
Outcome run_blame(const Command& command, const BlameOptions& options, Output& output);
Outcome run_trace(const Command& command, const TraceOptions& options, Output& output);
Outcome run_log(const Command& command, const LogOptions& options, Output& output);

/// Replaces this process with the server, and so returns only by throwing.
Outcome run_web(const Command& command, const WebOptions& options, Output& output);

Outcome run_index(const UpkeepOptions& options, Output& output);
Outcome run_gc(const UpkeepOptions& options, Output& output);
Outcome run_status(const UpkeepOptions& options, Output& output);
Outcome run_verify(const UpkeepOptions& options, Output& output);

/// Runs the command line, without the program's name. `json` is set as soon as it is known that errors are
/// wanted as records.
Outcome dispatch(const Words& words, Output& output, bool& json);

}  // namespace stoa::cli
