#pragma once

#include <optional>
#include <string>

#include "gitbridge/scope/resolved_scope.hpp"

namespace stoa::cli {

/// Warns, at most once, if a word that is taken for the snippet names a path. `git log -- FILE` is so
/// familiar that `git stoa log -- FILE` is more likely a mistake than a search for the file's name.
class PathWarning {
 public:
  /// Without a word it never warns. The repository must outlive it.
  PathWarning(const std::optional<std::string>& word, const git::Repository& repository);

  /// Returns whether a check may still lead to the warning.
  bool is_pending() const { return pathspec_.has_value(); }
  /// Warns if the work tree has a file or folder of that name.
  void check_work_tree();
  /// Warns if the word, as a pathspec, selects a path that some commit has.
  void check_history(const git::History& history);

 private:
  void warn();

  const git::Repository& repository_;
  std::string word_;
  std::optional<git::Pathspec> pathspec_;
};

}  // namespace stoa::cli
