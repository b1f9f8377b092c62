// From a request to a command line. Options come only from the lists here, and whatever a request supplies
// stands where it cannot be taken for one. A repository is named by its number among those that are served.
#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>

#include "cli/web/child.hpp"

namespace stoa::web {

struct ServedRepository {
  std::string name;
  std::string git_dir;
  std::string work_tree;  ///< It is empty in a bare repository.
};

struct Served {
  std::string stoa;  ///< The path of git-stoa.
  Words many;        ///< The options that chose the repositories.
  std::vector<ServedRepository> repositories;
  Words troubles;  ///< Why some are not among them.
};

/// Asks git-stoa which repositories the options name. It tells of any trouble on standard error.
Served find_repositories(const std::string& stoa, const Words& many);
/// Returns the names of the repositories and the troubles, as JSON.
std::string describe(const Served& served);

using Parameters = std::multimap<std::string, std::string>;

struct Job {
  Words words;
  Words variables;
  /// Its output is records, which are passed on as they come. Otherwise it is bytes, which are sent at its
  /// end.
  bool streams = false;
};

/// Its message says what is wrong with a request.
struct BadRequest : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Returns the command for a request, or nothing if its path names none. Throws BadRequest.
std::optional<Job> job_for(const std::string& path, const Parameters& parameters, const Served& served);

}  // namespace stoa::web
