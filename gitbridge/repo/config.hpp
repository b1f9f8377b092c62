#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stoa::git {

/// The settings that this program reads, as git resolves them: the sections stoa, color, pager, diff, log,
/// mailmap and extensions, and a few keys of core. Others may hold secrets, and are left out.
struct Config {
  /// In git's order, keys as `git config --list` spells them (in lower case). A bare key has "true".
  std::vector<std::pair<std::string, std::string>> entries;
  /// Every file that was read, or would be if it existed.
  std::vector<std::string> files;
  /// Whether some file is included only for certain worktrees or branches.
  bool conditional = false;

  /// Asks git, which names files from `base`: the root of the work tree, or else the current folder.
  static Config read(const std::filesystem::path& base);
  bool operator==(const Config&) const = default;

  /// The last value of a key.
  std::optional<std::string> text(std::string_view key) const;
  /// These throw Error (usage) for a value that git would refuse.
  bool flag(std::string_view key, bool otherwise) const;
  std::uint64_t size(std::string_view key, std::uint64_t otherwise) const;
};

}  // namespace stoa::git
