// What the searching commands share: opening the index, owning up to what it lacks, and mending it.
#pragma once

#include <functional>

#include "cli/commands/commands.hpp"
#include "cli/many/question.hpp"
#include "cli/options/scope.hpp"
#include "cli/views/progress.hpp"
#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::cli {

/// An open index, before its answer is printed.
class OpenIndex {
 public:
  OpenIndex(git::RepositoryIndex& index, ProgressReport& progress) : index_(&index), progress_(&progress) {}

  const git::RepositoryIndex& index() const { return *index_; }
  /// Resolves the scope, and has the index take in the commits of it that it lacks.
  git::ResolvedScope cover(const git::Scope& scope);
  /// Covers the scope, and returns its commits and paths. The result is void after the next cover().
  git::ScopedSnapshot narrowed_to(const git::Scope& scope) {
    return {index_->repository(), index_->snapshot(), cover(scope)};
  }
  /// Passes on git's warning for each name that fits several refs. cover() does so for those of its scope.
  void warn_of_ambiguous_names(const std::vector<std::string>& names);
  void end_progress() { progress_->erase(); }
  /// What an answer is made of. Versions that were not searched are no gap in a list of names.
  enum class Reads { contents, names };
  /// Ends the progress bar, and says on standard error what the answer will lack. Call it once the index is
  /// known to cover the scope.
  void begin_answer(Reads reads = Reads::contents);

 private:
  git::RepositoryIndex* index_;
  ProgressReport* progress_;
};

/// Opens the index as --no-update and --reflog say, and calls `search`. If that meets damage before it has
/// printed anything, the index is rebuilt and it is called once more.
Outcome search_index(git::Repository& repository, const OpeningOptions& options, Output& output,
                     const std::function<Outcome(OpenIndex&)>& search);

/// Returns the options as they hold for one of many repositories.
template <class Options>
Options during(const Visit& visit, Options options) {
  options.limit = visit.limit;
  options.appearance.repository = visit.name;
  options.opening.rivals = visit.rivals;
  if (!visit.name.empty()) options.opening.progress = {.quiet = true};
  return options;
}

/// Returns the commits and paths to search in the visited repository. It says on standard error if some lost
/// commits cannot be searched.
git::Scope scope_in(const Visit& visit, const Command& command, const ScopeOptions& options,
                    const git::Repository& repository);
/// Returns a function for Question::pathspecs. The command must outlive it.
std::function<Words(const git::Repository&)> pathspec_reader(const Command& command, ScopeOptions options);
/// Says on standard error how many lost commits cannot be searched, if any.
void tell_of_broken_commits(const Operands& operands);
/// Warns of a name that fits several refs.
void tell_of_ambiguous_name(const std::string& name);
/// Says on standard error what git::Renames::only_unchanged means.
void tell_of_missed_renames();

/// Throws Error (no_index) unless the index exists.
void require(const git::RepositoryIndex& index);
/// Prints a line on standard error if objects are missing or too large, and tells of stray files too.
void tell_of_gaps(const git::Status& status);
/// Warns of the files under refs/ that git cannot read as refs, if there are any.
void tell_of_stray_files(const std::vector<std::string>& names);

}  // namespace stoa::cli
