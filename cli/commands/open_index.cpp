#include "cli/commands/open_index.hpp"

#include <stoa/error.hpp>

#include "cli/output/figures.hpp"

namespace stoa::cli {

void OpenIndex::begin_answer() {
  progress_->erase();
  const git::Status status = index_->status();
  if (!status.up_to_date)
    tell("the index is behind the repository; run `git stoa index`, or leave out --no-update");
  tell_of_gaps(status);
}

Outcome search_index(git::Repository& repository, const Options& options, Output& output,
                     const std::function<Outcome(OpenIndex&)>& search) {
  ProgressReport progress(options, output);
  git::IndexOptions opening{
      .update = !options.has("no-update"), .reflog = options.has("reflog"), .progress = &progress};
  const auto attempt = [&] {
    git::Index index(repository, opening);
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

void require(const git::Index& index) {
  if (!index.exists())
    throw Error(ErrorCode::no_index, "this repository has no index yet; run `git stoa index`");
}

void tell_of_stray_files(const std::vector<std::string>& names) {
  if (names.empty()) return;
  const std::string others = names.size() > 1 ? " and " + counted(names.size() - 1, "other file") : "";
  tell("warning: passed over " + names.front() + others +
       ", which git cannot read as a ref; `git fsck` names each, to be deleted or mended");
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
