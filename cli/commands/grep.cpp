#include "cli/commands/commands.hpp"
#include "cli/commands/grep_answers.hpp"
#include "cli/commands/leave_to_exit.hpp"
#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/many/ask_each.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/output/first_lines.hpp"
#include "cli/output/text_rows.hpp"
#include "cli/views/change_view.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/span_view.hpp"
#include "gitbridge/changes/changed_rows.hpp"
#include "gitbridge/files/former_names.hpp"

namespace stoa::cli {
namespace {

using Form = GrepOptions::Form;
using Rows = GrepOptions::Rows;

TextRows::Fields fields_of(Form form) {
  if (form == Form::vimgrep) return TextRows::Fields::column;
  if (form == Form::files) return TextRows::Fields::path;
  return form == Form::counts ? TextRows::Fields::count : TextRows::Fields::offset;
}

Totals answer_with_spans(Answering& answering) {
  const GrepOptions& options = answering.options;
  const Extras extras = answering.extras();
  const git::SpanReport report = answering.search.spans(
      {.limit = options.limit, .timelines = !options.json, .per_path = options.max_count});
  const std::vector<Surroundings> surroundings =
      surroundings_of(answering.search, report.spans, extras.context);
  if (options.json) {
    for (std::size_t k = 0; k < report.spans.size(); ++k)
      answering.records.print_span(report.spans[k], surroundings[k], extras);
  } else {
    print_span_view(report, surroundings, extras.errors, answering.appearance(Appearance::Layout::view),
                    answering.output);
  }
  return {report.matches, report.commits, report.truncated, report.spans.size()};
}

/// Prints rows. `shown` has the paths that were asked for, while for changed lines `searched` has all.
Totals answer_with_rows(Answering& answering, const git::ScopedSnapshot& searched,
                        const git::ScopedSnapshot& shown) {
  const GrepOptions& options = answering.options;
  const auto print = [&](RowFormat&& format) {
    RowPrinter printer(format, answering.output, options.quiet ? 0 : options.limit);
    FirstLines first_lines(printer, options.max_count);
    git::RowSink& sink = options.max_count == UINT64_MAX ? static_cast<git::RowSink&>(printer) : first_lines;
    if (options.rows == Rows::all) {
      answering.search.rows(sink);
    } else {
      git::stream_changed_rows(
          searched, answering.search.blobs(), shown,
          options.rows == Rows::added ? git::LineChange::added : git::LineChange::removed, sink);
    }
    return printer.totals();
  };
  const Extras extras = answering.extras();
  if (options.json) return print(MatchRecords(extras, answering.index, answering.search, answering.output));
  if (options.form == Form::changes)
    return print(ChangeView(options.rows == Rows::added, extras.context,
                            answering.appearance(Appearance::Layout::view), answering.search,
                            answering.output));
  const Appearance appearance = answering.appearance(Appearance::Layout::rows);
  return print(TextRows({fields_of(options.form), extras.context, options.null,
                         extras.errors && appearance.terminal(), options.only_matching},
                        appearance, answering.search));
}

Totals answer(Answering& answering, const git::ScopedSnapshot& searched, const git::ScopedSnapshot& shown) {
  const GrepOptions& options = answering.options;
  if (options.max_count == 0) return {};
  if (options.form == Form::refs) return answer_with_refs(answering);
  if (options.form == Form::trend) return answer_with_trend(answering);
  if (options.quiet && options.rows == Rows::all) return {.truncated = answering.search.any()};
  if (options.form == Form::stories) return answer_with_stories(answering);
  return options.form == Form::spans ? answer_with_spans(answering)
                                     : answer_with_rows(answering, searched, shown);
}

/// Returns why the answer is empty although the snippet occurs.
std::string why_nothing_is_listed(const GrepOptions& options) {
  if (options.form == Form::refs) return "none of those refs has a match in its own tree";
  if (options.form == Form::trend) return "the number of matches never changes along those first parents";
  return std::string("no searched commit ") + (options.rows == Rows::added ? "adds" : "removes") +
         " a matching line";
}

/// Adds the names that the one file of --follow had before to the scope's paths.
void add_former_names(const Command& command, const git::RepositoryIndex& index, git::ResolvedScope& scope) {
  const std::optional<std::string> path = scope.paths.sole_path();
  if (!path) throw usage_error(command, "--follow needs the path of one file after --, without wildcards");
  if (!index.snapshot().history.find_path(*path))
    throw usage_error(command, "--follow needs a file, and no commit has one at '" + *path + '\'');
  // The renames may lie outside the commits that are asked about.
  git::ResolvedScope everywhere{.paths = scope.paths, .from_refs = true};
  git::Renames renames = git::renames_before({index.repository(), index.snapshot(), everywhere}, *path);
  if (!scope.from_refs) {
    git::Renames more = git::renames_before({index.repository(), index.snapshot(), scope}, *path);
    std::ranges::move(more.found, std::back_inserter(renames.found));
    renames.only_unchanged |= more.only_unchanged;
  }
  for (git::Rename& rename : renames.found) scope.paths.add_file(std::move(rename.from));
  if (renames.only_unchanged) tell_of_missed_renames();
}

/// Returns the commits that an answer may speak of whether they are selected or not: HEAD, and for stories
/// all refs.
std::vector<git::CommitId> commits_told_of(const GrepOptions& options, const git::RepositoryIndex& index,
                                           const git::ScopedSnapshot& scoped) {
  std::vector<git::CommitId> commits;
  if (const std::optional<git::CommitId> head = scoped.head()) commits.push_back(*head);
  if (options.form != Form::stories) return commits;
  for (const git::NamedCommit& ref : index.refs("refs/")) commits.push_back(ref.commit);
  return commits;
}

/// One search, as it is put to any repository.
struct Grep {
  const Command& command;
  git::Query query;
  std::unique_ptr<Matcher> matcher;

  Answer ask(const GrepOptions& options, const Visit& visit, Output& output) const {
    git::Repository repository = git::Repository::discover();
    const git::Scope scope = scope_in(visit, command, options.scope, repository);
    Totals totals;
    const Outcome outcome = search_index(repository, options.opening, output, [&](OpenIndex& opened) {
      totals = search(options, scope, opened, output);
      return totals.matches > 0 || totals.truncated ? Outcome::done : Outcome::nothing_found;
    });
    return {outcome, totals.listed.value_or(totals.matches), totals.truncated};
  }

  Totals search(const GrepOptions& options, const git::Scope& scope, OpenIndex& opened,
                Output& output) const {
    git::ResolvedScope resolved = opened.cover(scope);
    const git::RepositoryIndex& index = opened.index();
    opened.end_progress();
    if (options.follow) add_former_names(command, index, resolved);
    git::ScopedSnapshot scoped(index.repository(), index.snapshot(), resolved);
    if (!resolved.from_refs) scoped.limit_sight(commits_told_of(options, index, scoped));
    // A line that moves into the paths is not added.
    const git::ScopedSnapshot searched = options.rows == Rows::all ? scoped : scoped.with_all_paths();
    const auto results = std::make_shared<git::Search>(searched, query, *matcher);
    git::Search& search = *results;
    opened.begin_answer();
    for (const std::string& name : search.unknown_encodings())
      tell("warning: passed over the attribute encoding=" + name +
           "; `iconv --list` names the known encodings");
    Answering answering{options, index, resolved, search, output};
    const Totals totals = answer(answering, searched, scoped);
    if (options.json && !options.quiet) answering.records.print_summary(totals);
    if (totals.matches == 0 && !totals.truncated && explains(options) && !options.many.wanted()) {
      const bool is_narrow =
          options.form == Form::refs || options.form == Form::trend || options.rows != Rows::all;
      tell(is_narrow && search.any()
               ? why_nothing_is_listed(options) + ", though the snippet occurs in the history"
               : explain_no_match(query, scope, scoped, index.status()));
    }
    if (!options.many.wanted()) leave_to_exit(results);
    return totals;
  }

  static bool explains(const GrepOptions& options) {
    return options.appearance.terminal && !options.json && !options.quiet && options.max_count > 0;
  }
};

/// Returns what stands between the answers of two repositories: an empty line for views, and for rows with
/// context what parts their groups.
std::string separator_for(const GrepOptions& options) {
  const bool is_view = options.form <= Form::spans || options.form == Form::changes ||
                       (options.form <= Form::trend && options.appearance.terminal);
  const bool has_groups = (options.form == Form::each || options.form == Form::vimgrep) &&
                          !options.only_matching &&
                          (options.lines_before > 0 || options.lines_after > 0 || options.whole_function);
  if (options.json) return {};
  return is_view ? "\n" : has_groups ? "--\n" : "";
}

}  // namespace

Outcome run_grep(const Command& command, const GrepOptions& options, Output& output) {
  Grep grep{command, {options.pattern, options.opening.encoding, options.binary, options.all_match}};
  Pattern& pattern = grep.query.pattern;
  read_snippets(options.snippets, pattern.exact ? git::Decoding::none : git::Decoding::any, pattern);
  if (options.smart_case) pattern.ignore_case = !has_capital(pattern);
  grep.matcher = compile(pattern);
  warn_of_pitfalls(options.snippets, *grep.matcher);
  return ask_each(
      options.many,
      {.ask = [&](const Visit& visit, Output& own) { return grep.ask(during(visit, options), visit, own); },
       .pathspecs = pathspec_reader(command, options.scope),
       .progress = options.opening.progress,
       .limit = options.limit,
       .separator = separator_for(options),
       .json = options.json,
       .first_will_do = options.quiet,
       .tells_of_nothing = Grep::explains(options)},
      output);
}

}  // namespace stoa::cli
