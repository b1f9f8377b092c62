#include "cli/commands/open_index.hpp"

#include <stoa/error.hpp>

#include "cli/output/figures.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::cli {

git::ResolvedScope OpenIndex::cover(const git::Scope& scope) {
  const git::Snapshot& snapshot = index_->snapshot();
  const bool needs_tips = scope.reflog && index_->status().up_to_date;
  git::ResolvedScope resolved =
      git::resolve(scope, index_->repository(), snapshot.history,
                   needs_tips ? std::optional(snapshot.state.tips()) : std::nullopt);
  warn_of_ambiguous_names(resolved.ambiguous_names);
  index_->include(resolved.needed());
  return resolved;
}

void OpenIndex::warn_of_ambiguous_names(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    progress_->erase();
    tell_of_ambiguous_name(name);
  }
}

void OpenIndex::begin_answer(Reads reads) {
  progress_->erase();
  const git::Status status = index_->status();
  if (!status.up_to_date)
    tell("the index is behind the repository; run `git stoa index`, or leave out --no-update");
  if (reads == Reads::contents || !index_->snapshot().state.missing_trees().empty())
    return tell_of_gaps(status);
  tell_of_stray_files(status.stray_files);
}

Outcome search_index(git::Repository& repository, const OpeningOptions& options, Output& output,
                     const std::function<Outcome(OpenIndex&)>& search) {
  ProgressReport progress(options.progress, output);
  git::IndexOptions opening{.update = options.update,
                            .reflog = options.reflog,
                            .updating = {.rivals = options.rivals},
                            .progress = &progress,
                            .encoding = options.encoding};
  const auto attempt = [&] {
    git::RepositoryIndex index(repository, opening);
    if (!opening.update) require(index);
    OpenIndex opened(index, progress);
    return search(opened);
  };
  try {
    return attempt();
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged_index || !opening.update || !output.take_back()) throw;
    progress.notice(std::string(error.what()) + "; rebuilding the index");
  }
  opening.rebuild = true;
  return attempt();
}

git::Scope scope_in(const Visit& visit, const Command& command, const ScopeOptions& options,
                    const git::Repository& repository) {
  const Operands operands = visit.superproject ? operands_in_submodule(options, visit.pathspecs, repository)
                                               : operands_of(command, options, repository);
  tell_of_broken_commits(operands);
  git::Scope scope = scope_of(options, operands);
  scope.superproject = visit.superproject;
  return scope;
}

std::function<Words(const git::Repository&)> pathspec_reader(const Command& command, ScopeOptions options) {
  options.lost = false;
  return [&command, options](const git::Repository& repository) {
    return operands_of(command, options, repository).pathspecs;
  };
}

void tell_of_broken_commits(const Operands& operands) {
  if (operands.broken > 0)
    tell("not searched: " + counted(operands.broken, "lost commit") +
         " whose history git has pruned in part; `git fsck --unreachable` lists them");
}

void tell_of_ambiguous_name(const std::string& name) {
  tell("warning: refname '" + name +
       "' is ambiguous. git takes a tag before a branch; to choose, write the full name, as in refs/heads/" +
       name);
}

void tell_of_missed_renames() {
  tell("this clone lacks files that git would compare, so a rename that also edits its file may be missed");
}

void require(const git::RepositoryIndex& index) {
  if (!index.exists())
    throw Error(ErrorCode::no_index, "this repository has no index yet; run `git stoa index`");
}

void tell_of_stray_files(const std::vector<std::string>& names) {
  if (names.empty()) return;
  constexpr std::size_t most_named = 5;
  std::string list;
  for (std::size_t k = 0; k < std::min(names.size(), most_named); ++k)
    list += (k == 0 ? "" : ", ") + names[k];
  if (names.size() > most_named) list += " and " + grouped(names.size() - most_named) + " more";
  tell("warning: git cannot read these as refs, so they were passed over; delete or mend them: " + list);
}

void tell_of_gaps(const git::Status& status) {
  tell_of_stray_files(status.stray_files);
  const git::Unsearched& unsearched = status.unsearched;
  std::string gaps;
  if (unsearched.missing > 0) gaps += counted(unsearched.missing, "object") + " missing from this clone";
  if (unsearched.missing > 0 && unsearched.too_large > 0) gaps += ", and ";
  if (unsearched.too_large > 0)
    gaps += counted(unsearched.too_large, "file version") + " over stoa.maxFileSize";
  if (!gaps.empty()) tell("not searched: " + gaps);
}

}  // namespace stoa::cli
