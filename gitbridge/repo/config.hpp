#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stoa::git {

/// Reads a boolean as git does, or returns nothing if git would refuse it.
std::optional<bool> parse_flag(const std::string& value);

/// Reads a number as git does, in any base that C knows and with k, m or g after it. Returns nothing if git
/// would refuse it.
std::optional<std::int64_t> parse_number(const std::string& value);

/// The settings that this program reads, as git resolves them.
struct Config {
  /// Only keys that start like these are kept, as the index stores them and others may hold secrets.
  static constexpr std::string_view kept_keys =
      "stoa. blame. color. pager.stoa core.pager core.abbrev core.quotepath core.sharedrepository "
      "core.bigfilethreshold core.usereplacerefs core.attributesfile core.ignorecase diff.renames "
      "diff.relative log. format.pretty pretty. "
      "i18n. "
      "mailmap. safe.barerepository extensions.";
  /// It also keeps the address of each remote, as web_address_of() gives it, and so without a password.
  /// Of other keys that start like this, only the name is kept.
  static constexpr std::string_view named_keys = "diff. versionsort.";

  /// In git's order, keys as `git config --list` spells them (in lower case). A bare key has "true".
  std::vector<std::pair<std::string, std::string>> entries;
  /// Every file that was read, or would be if it existed.
  std::vector<std::string> files;
  /// Whether some file is included only for certain worktrees or branches.
  bool conditional = false;
  /// Whether the settings may depend on something that `files` and the environment do not show.
  bool opaque = false;

  /// Asks git for the settings. `base` must be the folder from which git names their files: the root of the
  /// work tree, or else the current folder. Throws Error (no_repository) if git cannot read them.
  static Config read(const std::filesystem::path& base);
  bool operator==(const Config&) const = default;

  /// Returns the last value of a key, which must be spelled as in `entries`.
  std::optional<std::string> text(std::string_view key) const;
  /// Returns that value as a path, with ~ written out, or nothing if it is unset or empty.
  std::optional<std::filesystem::path> path(std::string_view key) const;
  /// These return the last value of a key, or `otherwise` if it has none. They throw Error (usage) for a
  /// value that git would refuse.
  bool flag(std::string_view key, bool otherwise) const;
  std::uint64_t size(std::string_view key, std::uint64_t otherwise) const;
};

}  // namespace stoa::git
