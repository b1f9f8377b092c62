// What a command asks of each of many repositories.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "cli/options/options.hpp"
#include "cli/output/outcome.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/repo/repository.hpp"
#include "gitbridge/scope/query.hpp"

namespace stoa::cli {

/// What a command is told of the repository that it is to answer for, which is that of the current folder.
struct Visit {
  std::string name;  ///< It is empty if only the current repository is asked.
  std::uint64_t limit = UINT64_MAX;
  unsigned rivals = 0;  ///< How many others may be visited at the same time.
  /// For a submodule, at any depth: the repository that was asked, and the pathspecs as they count there.
  std::optional<git::Superproject> superproject;
  Words pathspecs;
};

struct Answer {
  Outcome outcome = Outcome::done;
  std::uint64_t listed = 0;  ///< How many results count against the limit.
  bool truncated = false;
};

struct Question {
  /// Prints the answer of one repository, or throws.
  std::function<Answer(const Visit&, Output&)> ask;
  /// Returns the pathspecs as they are meant in this repository. It is null for a command that takes none.
  std::function<Words(const git::Repository&)> pathspecs;

  ProgressOptions progress;
  std::uint64_t limit = UINT64_MAX;
  std::string separator;  ///< It goes between the outputs of two repositories.
  bool json = false;
  bool first_will_do = false;     ///< The first repository that finds something ends the search.
  bool tells_of_nothing = false;  ///< Whether to say so if no repository has a match.
  unsigned workers = 0;           ///< 0 for one on each core.
};

}  // namespace stoa::cli
