#include "cli/log/path_warning.hpp"

#include <filesystem>

#include <stoa/error.hpp>

#include "base/ids.hpp"
#include "cli/output/output.hpp"

namespace stoa::cli {

PathWarning::PathWarning(const std::optional<std::string>& word, const git::Repository& repository)
    : repository_(repository), word_(word.value_or("")) {
  if (!word) return;
  try {
    pathspec_ = git::pathspec_for({word_}, {}, repository);
  } catch (const Error&) {
    // git would refuse it as a pathspec, as it does one that leads out of the repository. So it is a snippet.
  }
}

void PathWarning::check_work_tree() {
  std::error_code absent;
  if (is_pending() && !repository_.work_tree().empty() &&
      exists(std::filesystem::symlink_status(word_, absent)))
    warn();
}

void PathWarning::check_history(const git::History& history) {
  for (git::PathId path{}; is_pending() && raw(path) < history.paths(); path = successor(path)) {
    if (pathspec_->matches(history.name_of(path))) warn();
  }
}

void PathWarning::warn() {
  tell("warning: '" + word_ +
       "' is searched for as the snippet, though it names a path; to search in that path, use `git stoa log "
       "SNIPPET -- PATH`, and to silence this, use -e");
  pathspec_.reset();
}

}  // namespace stoa::cli
