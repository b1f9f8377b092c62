// Reads git's own small files, and the environment that says where they are.
#pragma once

#include <fcntl.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace stoa::git {

/// Returns the content of a file, or nothing if it cannot be read. A relative path counts from the open
/// folder `from`.
std::optional<std::string> read_small_file(const std::filesystem::path& path, int from = AT_FDCWD);

/// Does the same, but returns nothing for a symbolic link, as git follows none to the files of a work tree
/// that instruct it.
std::optional<std::string> read_regular_file(const std::filesystem::path& path);

/// Returns the value of an environment variable, or nothing if it is not set.
std::optional<std::string> variable(const char* name);

/// Returns the text without the white space at its end.
std::string_view trimmed(std::string_view text);

/// Turns the capitals of ASCII into small letters, and leaves all other bytes.
std::string lower_case(std::string text);

/// Undoes git's C-style quoting, if `text` has it.
std::string unquoted(std::string_view text);

/// Replaces a leading ~ or ~USER with that home folder, as git does in its settings.
std::filesystem::path expand_home(const std::string& path);

}  // namespace stoa::git
