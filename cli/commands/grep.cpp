#include "cli/commands/commands.hpp"
#include "cli/commands/grep_answers.hpp"
#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/options/scope.hpp"
#include "cli/output/text_rows.hpp"
#include "cli/views/change_view.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/span_view.hpp"
#include "gitbridge/query/changed_rows.hpp"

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
  const git::SpanReport report = answering.search.spans({.limit = options.limit, .timelines = !options.json});
  const std::vector<Surroundings> surroundings =
      surroundings_of(answering.search, report.spans, extras.context);
  if (options.json) {
    for (std::size_t k = 0; k < report.spans.size(); ++k)
      answering.records.print_span(report.spans[k], surroundings[k], extras);
  } else {
    print_span_view(report, surroundings, extras.errors, answering.appearance(Appearance::Layout::view),
                    answering.output);
  }
  return {report.matches, report.commits, report.truncated};
}

/// `shown` has the paths that were asked for. For changed lines the search has all.
Totals answer_with_rows(Answering& answering, const git::ScopedSnapshot& searched,
                        const git::ScopedSnapshot& shown) {
  const GrepOptions& options = answering.options;
  const auto print = [&](RowFormat&& format) {
    RowPrinter printer(format, answering.output, options.quiet ? 0 : options.limit);
    if (options.rows == Rows::all) {
      answering.search.rows(printer);
    } else {
      git::stream_changed_rows(
          searched, answering.search.blobs(), shown,
          options.rows == Rows::added ? git::LineChange::added : git::LineChange::removed, printer);
    }
    return printer.totals();
  };
  const Extras extras = answering.extras();
  if (options.json) return print(MatchRecords(extras, answering.index, answering.search, answering.output));
  if (options.form == Form::changes)
    return print(ChangeView(options.rows == Rows::added, answering.appearance(Appearance::Layout::view),
                            answering.output));
  const Appearance appearance = answering.appearance(Appearance::Layout::rows);
  return print(TextRows(
      {fields_of(options.form), extras.context, options.null, extras.errors && appearance.terminal()},
      appearance, answering.search));
}

Totals answer(Answering& answering, const git::ScopedSnapshot& searched, const git::ScopedSnapshot& shown) {
  const GrepOptions& options = answering.options;
  if (options.form == Form::refs) return answer_with_refs(answering);
  if (options.form == Form::trend) return answer_with_trend(answering);
  if (options.quiet && options.rows == Rows::all) return {.truncated = answering.search.any()};
  if (options.form == Form::stories) return answer_with_stories(answering);
  return options.form == Form::spans ? answer_with_spans(answering)
                                     : answer_with_rows(answering, searched, shown);
}

/// For when the snippet occurs, and yet the answer is empty.
std::string why_nothing_is_listed(const GrepOptions& options) {
  if (options.form == Form::refs) return "none of those refs has a match in its own tree";
  if (options.form == Form::trend) return "the number of matches never changes along those first parents";
  return std::string("no searched commit ") + (options.rows == Rows::added ? "adds" : "removes") +
         " a matching line";
}

}  // namespace

Outcome run_grep(const Command& command, const GrepOptions& options, Output& output) {
  git::Query query{
      .pattern = options.pattern, .encoding = options.opening.encoding, .binary = options.binary};
  query.pattern.snippets =
      read_snippets(options.snippets, options.pattern.exact ? git::Decoding::none : git::Decoding::any);
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  warn_of_pitfalls(options.snippets, *matcher);
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_of(command, options.scope, repository);

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::ResolvedScope resolved = opened.cover(scope);
    const git::RepositoryIndex& index = opened.index();
    const git::ScopedSnapshot scoped(repository, index.snapshot(), resolved);
    // A line that moves into the paths is not added.
    const git::ScopedSnapshot searched = options.rows == Rows::all ? scoped : scoped.with_all_paths();
    git::Search search(searched, query, *matcher);
    opened.begin_answer();
    for (const std::string& name : search.unknown_encodings())
      tell("warning: passed over the attribute encoding=" + name +
           "; `iconv --list` names the known encodings");
    Answering answering{options, index, resolved, search, output};
    const Totals totals = answer(answering, searched, scoped);
    if (options.json && !options.quiet) answering.records.print_summary(totals);
    if (totals.matches > 0 || totals.truncated) return Outcome::done;
    if (options.appearance.terminal && !options.json && !options.quiet) {
      const bool is_narrow =
          options.form == Form::refs || options.form == Form::trend || options.rows != Rows::all;
      tell(is_narrow && search.any()
               ? why_nothing_is_listed(options) + ", though the snippet occurs in the history"
               : explain_no_match(query, scope, scoped, index.status()));
    }
    return Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
