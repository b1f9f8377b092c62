// What git log's formats mean for the index. The options and format.pretty may give a format's text, or the
// name of one that is built into git or defined by a setting `pretty.NAME`.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/log/log_options.hpp"
#include "gitbridge/repo/config.hpp"

namespace stoa::cli {

/// Returns whether git takes a value of --format for a name, and not for the format's own text.
bool is_format_name(std::string_view format);

/// Returns whether every placeholder in a format's text depends on its commit alone, as %m does not. %S is
/// among those only if the caller fills it in afterwards.
bool has_safe_placeholders(std::string_view text, bool fills_in_source);

/// Returns whether git knows the format, and the index can serve it without filling in %S.
bool is_safe_format(const std::string& format, const git::Config& config);

/// Returns whether git shows notes when no option asks for them or forbids them. --grep searches the notes
/// that are shown.
bool shows_notes_by_default(const GitLogOptions& options, const git::Config& config);

/// Returns whether the format in force is one that may print nothing at all for a commit.
bool format_may_be_silent(const GitLogOptions& options, const git::Config& config);

}  // namespace stoa::cli
