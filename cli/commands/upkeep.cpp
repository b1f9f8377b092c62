// The commands that look after the index: index, gc, status and verify.
#include <algorithm>
#include <chrono>

#include "cli/commands/open_index.hpp"
#include "cli/many/ask_each.hpp"
#include "cli/output/escape.hpp"
#include "cli/output/figures.hpp"
#include "cli/output/records.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

std::string contents_of(const git::Status& status) {
  return counted(status.commits, "commit") + " and " + counted(status.blobs, "file version") + " (" +
         byte_size(status.text_bytes) + " of text) in " + byte_size(status.index_bytes);
}

std::string unsearched_in(const git::Unsearched& unsearched) {
  std::string list;
  const auto add = [&](std::uint64_t count, const std::string& text) {
    if (count > 0) list += (list.empty() ? "" : ", ") + text;
  };
  add(unsearched.binary, grouped(unsearched.binary) + " binary");
  add(unsearched.too_large, grouped(unsearched.too_large) + " too large");
  add(unsearched.missing, grouped(unsearched.missing) + " missing");
  add(unsearched.lfs, grouped(unsearched.lfs) + " in LFS");
  add(unsearched.submodules, counted(unsearched.submodules, "submodule"));
  add(unsearched.refs, counted(unsearched.refs, "ref") + " to no commit");
  return list.empty() ? "nothing" : list;
}

std::string status_table(const git::RepositoryIndex& index) {
  if (!index.exists())
    return "There is no index yet. `git stoa index` builds it, as does the first search.\n";
  const git::Status status = index.status();
  const auto row = [](const char* label, const std::string& value) {
    return padded(label, 15) + value + '\n';
  };
  return row("Folder", escaped(index.folder().native())) +
         row("Up to date", status.up_to_date ? "yes" : "no; the next search or `git stoa index` updates it") +
         row("Commits", grouped(status.commits) + (status.shallow ? " (a shallow clone)" : "")) +
         row("File versions", grouped(status.blobs)) + row("Their text", byte_size(status.text_bytes)) +
         row("Leaves",
             grouped(status.leaves) + ", stored as a suffix array of " + counted(status.slots, "slot")) +
         row("Index size", byte_size(status.index_bytes) + " in " + counted(status.segments, "segment")) +
         row("Not searched", unsearched_in(status.unsearched));
}

std::string status_line(const git::RepositoryIndex& index) {
  if (!index.exists()) return "no index yet\n";
  const git::Status status = index.status();
  return (status.up_to_date ? "up to date, " : "behind, ") + contents_of(status) + '\n';
}

std::string row_for(const Visit& visit, const std::string& text) {
  return escaped(quoted_path(visit.name, /*beyond_ascii=*/false)) + ": " + text;
}

/// Prints the status record for --json, nothing for -q, and otherwise the text.
Outcome report(const UpkeepOptions& options, const git::RepositoryIndex& index, const std::string& text,
               Output& output) {
  if (options.progress.json) {
    output.append(status_record(index));
  } else if (!options.progress.quiet) {
    output.append(text);
  }
  return Outcome::done;
}

enum class UpdateKind { update, rebuild, erase };

Outcome update(const UpkeepOptions& options, UpdateKind kind, const Visit& visit, Output& output) {
  const auto start = std::chrono::steady_clock::now();
  git::Repository repository = git::Repository::discover();
  ProgressReport progress(visit.name.empty() ? options.progress : ProgressOptions{.quiet = true}, output);
  // Repositories that are indexed at the same time share the threads.
  const unsigned threads = options.threads == 0 ? 0 : std::max(1U, options.threads / (visit.rivals + 1));
  const git::RepositoryIndex index(repository, {.rebuild = kind != UpdateKind::update,
                                                .reflog = options.reflog,
                                                .updating = {.threads = threads, .rivals = visit.rivals},
                                                .progress = &progress});
  if (kind == UpdateKind::erase) index.erase_other_copies();
  progress.erase();
  tell_of_gaps(index.status());

  if (!visit.name.empty()) {
    const std::string added = "added " + counted(index.commits_added(), "commit") + "; ";
    return report(options, index,
                  row_for(visit, (index.commits_added() > 0 ? added : "") + status_line(index)), output);
  }
  // The time is rounded up, so that it never reads 0.0.
  const auto tenths = (std::chrono::steady_clock::now() - start + std::chrono::milliseconds(99)) /
                      std::chrono::milliseconds(100);
  const std::string seconds = std::to_string(tenths / 10) + '.' + std::to_string(tenths % 10);
  std::string work =
      "Added " + counted(index.commits_added(), "commit") + " to the index in " + seconds + " s.\n";
  if (index.commits_added() == 0) work = "The index is up to date.\n";
  if (kind != UpdateKind::update)
    work = "Built the index anew in " + seconds + " s, without any text that no ref reaches.\n";
  if (kind != UpdateKind::update && options.reflog) work = "Built the index anew in " + seconds + " s.\n";
  return report(options, index, work + "It holds " + contents_of(index.status()) + ".\n", output);
}

template <class Work>
Outcome in_each(const UpkeepOptions& options, Output& output, const Work& work) {
  return ask_each(options.many,
                  {.ask = [&](const Visit& visit, Output& own) { return Answer{work(visit, own)}; },
                   .progress = options.progress,
                   .json = options.progress.json,
                   .workers = options.threads},
                  output);
}

}  // namespace

Outcome run_index(const UpkeepOptions& options, Output& output) {
  return in_each(options, output, [&](const Visit& visit, Output& own) {
    return update(options, options.rebuild ? UpdateKind::rebuild : UpdateKind::update, visit, own);
  });
}

Outcome run_gc(const UpkeepOptions& options, Output& output) {
  return update(options, UpdateKind::erase, {}, output);
}

Outcome run_status(const UpkeepOptions& options, Output& output) {
  return in_each(options, output, [&](const Visit& visit, Output& own) {
    git::Repository repository = git::Repository::discover();
    const git::RepositoryIndex index(repository, {.update = false});
    return report(options, index,
                  visit.name.empty() ? status_table(index) : row_for(visit, status_line(index)), own);
  });
}

Outcome run_verify(const UpkeepOptions& options, Output& output) {
  git::Repository repository = git::Repository::discover();
  const git::RepositoryIndex index(repository, {.update = false});
  require(index);
  index.verify();
  const git::Status status = index.status();
  const std::string result =
      status.up_to_date ? "The index is sound.\n" : "The index is sound, but behind the repository.\n";
  return report(options, index, result + "It holds " + contents_of(status) + ".\n", output);
}

}  // namespace stoa::cli
