#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/match/pattern.hpp"

namespace stoa::git {

/// Which commits and paths to search. Each member means what it means to `git log`.
struct Scope {
  std::vector<std::string> revisions;  ///< None stands for --all.
  std::vector<std::string> pathspecs;
  std::vector<std::string> authors;
  std::optional<std::string> since;
  std::optional<std::string> until;
  bool no_walk = false;
  bool first_parent = false;
  bool reflog = false;
};

struct Query {
  Pattern pattern;
  Scope scope;
  std::string encoding;  ///< How to read files that are not valid UTF-8. Empty for Windows-1252.
  bool binary = false;   ///< Also read binary files from git, and search them.
};

}  // namespace stoa::git
