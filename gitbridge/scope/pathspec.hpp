#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gitbridge/repo/glob.hpp"

namespace stoa::git {

/// The paths that some pathspecs select, as `git log` reads them. With none, or only excluding ones, the
/// start is the whole repository, whatever the current folder. May be used from several threads at once.
class Pathspec {
 public:
  /// `prefix` and `work_tree` are the Repository's. Obeys the GIT_*_PATHSPECS variables. Throws Error (usage)
  /// for a pathspec that git refuses, and for `attr` magic.
  Pathspec(const std::vector<std::string>& specs, std::string_view prefix,
           const std::filesystem::path& work_tree);

  static bool is_exclusion(std::string_view spec);

  /// Makes each pathspec match as if it had the magic `icase`.
  void ignore_case();
  /// Returns the pathspec for a submodule, whose paths count as if they lay in any of the `folders`. Each
  /// ends in a slash. The first is the submodule's present place, and what is excluded there stays excluded.
  Pathspec below(std::vector<std::string> folders) &&;
  /// Also selects this very path, from the root.
  void add_file(std::string path) { files_.push_back(std::move(path)); }
  /// Returns the path from the root, if this is one pathspec without wildcards that compares case.
  std::optional<std::string> sole_path() const;

  /// `path` names a file, from the root of the repository.
  bool matches(std::string_view path) const;

  /// True only if every path matches, so that none needs to be asked about.
  bool matches_everything() const;

 private:
  struct Item {
    std::string path;             ///< From the root.
    std::size_t prefix_size = 0;  ///< How much of it came from the current folder, where case always counts.
    std::size_t plain_size = 0;   ///< How much of it comes before the wildcards.
    bool ignore_case = false;
    bool by_folders = false;
    std::optional<Glob> wildcards;

    bool matches(std::string_view file) const;
  };

  std::vector<Item> included_;
  std::vector<Item> excluded_;
  std::vector<std::string> files_;
  std::vector<std::string> folders_;
};

}  // namespace stoa::git
