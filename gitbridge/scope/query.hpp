#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <stoa/matcher.hpp>

namespace stoa::git {

/// The repository that a submodule is searched from, in whose terms the paths are given.
struct Superproject {
  std::string prefix;  ///< These two are its Repository's.
  std::filesystem::path work_tree;
  /// Where the submodule stands, and then where it stood before: from that root, each with a final slash.
  std::vector<std::string> paths;
};

/// Which commits and paths to search. Each member means what it means to `git log`.
struct Scope {
  /// With the options that name revisions, such as --branches and --not, in their places. None stands for
  /// --all.
  std::vector<std::string> revisions;
  std::vector<std::string> pathspecs;
  std::vector<std::string> authors;
  std::vector<std::string> messages;  ///< These are the patterns of --grep.
  std::optional<std::string> since;
  std::optional<std::string> until;
  /// How many of `revisions` come before --no-walk. As in git, a range after it turns it off again.
  std::optional<std::size_t> no_walk;
  bool first_parent = false;
  bool reflog = false;
  bool lost = false;  ///< The revisions include the commits that nothing reaches.
  std::optional<Superproject> superproject;
};

struct Query {
  Pattern pattern;
  std::string encoding;    ///< How to read all files besides as UTF-8. If empty, the repository says.
  bool binary = false;     ///< Also read binary files from git, and search them.
  bool all_match = false;  ///< Only the files count in which each alternative of the pattern matches.
};

}  // namespace stoa::git
