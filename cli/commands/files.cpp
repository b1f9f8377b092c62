#include "cli/commands/open_index.hpp"
#include "cli/many/ask_each.hpp"
#include "cli/output/records.hpp"
#include "cli/views/file_view.hpp"

namespace stoa::cli {
namespace {

void print_files(const git::FileList& list, const FilesOptions& options, const git::RepositoryIndex& index,
                 Output& output) {
  const Appearance appearance(options.appearance, index,
                              options.is_view ? Appearance::Layout::view : Appearance::Layout::rows);
  const Palette& palette = appearance.palette();
  output.page_through(appearance.pager());
  if (options.is_view) output.head_with(appearance.heading());
  const bool ends_name_with_null = options.null && !appearance.repository().empty();
  const std::string start =
      ends_name_with_null ? appearance.safe(appearance.repository()) + '\0' : appearance.row_start();
  for (const git::ListedFile& file : list.files) {
    if (options.is_view) {
      output.append((&file == list.files.data() ? "" : "\n") + file_view(file, appearance));
      continue;
    }
    output.append(start + palette.commit(appearance.name_of(file.newest)) + palette.separator(":") +
                  palette.path(options.null ? appearance.safe(file.path) : appearance.path(file.path)) +
                  (options.null ? '\0' : '\n'));
  }
  if (options.is_view && list.truncated) output.append('\n' + palette.faint("--limit left more out.") + '\n');
}

void print_file_records(const git::FileList& list, const git::RepositoryIndex& index, Output& output) {
  Records records(index, output);
  for (const git::ListedFile& file : list.files) records.print_file(file);
  records.print_summary({list.files.size(), records.commits(), list.truncated});
}

Answer ask_for_files(const Command& command, const FilesOptions& options, const Visit& visit,
                     Output& output) {
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_in(visit, command, options.scope, repository);
  Answer answer;
  answer.outcome = search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::FileList list = git::list_files(opened.narrowed_to(scope), scope,
                                               {.names = options.names,
                                                .ignore_case = options.ignore_case,
                                                .only_deleted = options.only_deleted,
                                                .details = options.is_view || options.json,
                                                .limit = options.quiet ? 0 : options.limit});
    opened.begin_answer(OpenIndex::Reads::names);
    if (list.only_unchanged_renames) tell_of_missed_renames();
    if (list.hit_rename_limit) {
      tell(
          "a commit adds and deletes too many files to compare, so a rename that also edits its file may be "
          "missed; "
          "set diff.renameLimit to 0 to compare them all");
    }
    if (!options.quiet)
      options.json ? print_file_records(list, opened.index(), output)
                   : print_files(list, options, opened.index(), output);
    answer.listed = list.files.size();
    answer.truncated = list.truncated;
    return list.files.empty() && !list.truncated ? Outcome::nothing_found : Outcome::done;
  });
  if (answer.outcome == Outcome::nothing_found && options.is_view && !options.many.wanted())
    tell(std::string("no searched commit has such a file") +
         (options.ignore_case ? "" : "; -i ignores case"));
  return answer;
}

}  // namespace

Outcome run_files(const Command& command, const FilesOptions& options, Output& output) {
  return ask_each(
      options.many,
      {.ask = [&](const Visit& visit,
                  Output& own) { return ask_for_files(command, during(visit, options), visit, own); },
       .pathspecs = pathspec_reader(command, options.scope),
       .progress = options.opening.progress,
       .limit = options.limit,
       .separator = options.is_view ? "\n" : "",
       .json = options.json,
       .first_will_do = options.quiet,
       .tells_of_nothing = options.is_view},
      output);
}

}  // namespace stoa::cli
