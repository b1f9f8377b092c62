#include "cli/commands/open_index.hpp"
#include "cli/many/ask_each.hpp"
#include "cli/output/records.hpp"
#include "cli/views/file_view.hpp"
#include "cli/views/no_match.hpp"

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

/// Returns what a person is told when the query lists no file.
std::string explain_no_file(const git::ScopedSnapshot& scoped, const git::Scope& scope,
                            git::FileQuery query) {
  const std::string message = "no searched commit has such a file";
  // Only whether there is one matters.
  query.limit = 0;
  for (Respelling& other : other_unicode_forms(query.names)) {
    query.names = std::move(other.texts);
    if (git::list_files(scoped, scope, query).truncated) return message + "; there is one " + other.change;
  }
  return message + (query.ignore_case ? "" : "; -i ignores case");
}

Answer ask_for_files(const Command& command, const FilesOptions& options, const Visit& visit,
                     Output& output) {
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_in(visit, command, options.scope, repository);
  Answer answer;
  answer.outcome = search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    const git::FileQuery query{.names = options.names,
                               .ignore_case = options.ignore_case,
                               .only_deleted = options.only_deleted,
                               .details = options.is_view || options.json,
                               .limit = options.quiet ? 0 : options.limit};
    const git::FileList list = git::list_files(scoped, scope, query);
    opened.begin_answer(OpenIndex::Reads::names);
    if (list.only_unchanged_renames) tell_of_missed_renames();
    if (list.hit_rename_limit) {
      tell(
          "a commit adds and deletes too many files to compare, so a rename that also edits its file may be "
          "missed; "
          "set diff.renameLimit to 0 to compare them all");
    }
    if (!options.quiet && options.json) print_file_records(list, opened.index(), output);
    if (!options.quiet && !options.json) print_files(list, options, opened.index(), output);
    answer.listed = list.files.size();
    answer.truncated = list.truncated;
    if (!list.files.empty() || list.truncated) return Outcome::done;
    if (options.is_view && !options.many.wanted()) tell(explain_no_file(scoped, scope, query));
    return Outcome::nothing_found;
  });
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
