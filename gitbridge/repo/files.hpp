// Reads git's own small files, and the environment that says where they are.
#pragma once

#include <fcntl.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace stoa::git {

/// Nothing if it cannot be read. A relative path counts from the open folder `from`.
std::optional<std::string> read_small_file(const std::filesystem::path& path, int from = AT_FDCWD);

/// The same, but nothing for a symbolic link, as git reads the files of a work tree that instruct it.
std::optional<std::string> read_regular_file(const std::filesystem::path& path);

/// Nothing if it is not set.
std::optional<std::string> variable(const char* name);

/// Without white space at its end.
std::string_view trimmed(std::string_view text);

/// In ASCII only.
std::string lower_case(std::string text);

/// Undoes git's C-style quoting, if `text` has it.
std::string unquoted(std::string_view text);

/// With a leading ~ or ~USER standing for a home folder, as in git's settings.
std::filesystem::path expand_home(const std::string& path);

}  // namespace stoa::git
