#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/options/scope.hpp"
#include "cli/output/records.hpp"
#include "cli/output/text_rows.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/span_view.hpp"

namespace stoa::cli {
namespace {

Extras extras_of(const GrepOptions& options) {
  return {{options.lines_before, options.lines_after}, options.pattern.syntax == Pattern::Syntax::fuzzy};
}

TextRows::Fields fields_of(GrepOptions::Form form) {
  if (form == GrepOptions::Form::vimgrep) return TextRows::Fields::column;
  if (form == GrepOptions::Form::files) return TextRows::Fields::path;
  return form == GrepOptions::Form::counts ? TextRows::Fields::count : TextRows::Fields::offset;
}

Totals print_rows(git::Search& search, RowFormat& format, std::uint64_t limit, Output& output) {
  RowPrinter printer(format, output, limit);
  search.rows(printer);
  return printer.totals();
}

Totals print_json(git::Search& search, const git::RepositoryIndex& index, const GrepOptions& options,
                  Output& output) {
  const Extras extras = extras_of(options);
  Records records(index, output);
  Totals totals;
  if (options.form == GrepOptions::Form::spans) {
    const git::SpanReport report = search.spans({.limit = options.limit});
    const std::vector<Surroundings> surroundings = surroundings_of(search, report.spans, extras.context);
    for (std::size_t k = 0; k < report.spans.size(); ++k)
      records.print_span(report.spans[k], surroundings[k], extras);
    totals = {report.matches, report.commits, report.truncated};
  } else {
    MatchRecords matches(extras, index, search, output);
    totals = print_rows(search, matches, options.limit, output);
  }
  records.print_summary(totals);
  return totals;
}

Totals print_text(git::Search& search, const git::RepositoryIndex& index, const GrepOptions& options,
                  Output& output) {
  const Extras extras = extras_of(options);
  const bool spans = options.form == GrepOptions::Form::spans;
  const Appearance appearance(options.appearance, index,
                              spans ? Appearance::Layout::view : Appearance::Layout::rows);
  output.page_through(appearance.pager());
  if (spans) {
    const git::SpanReport report = search.spans({.limit = options.limit, .timelines = true});
    print_span_view(report, surroundings_of(search, report.spans, extras.context), extras.errors, appearance,
                    output);
    return {report.matches, report.commits, report.truncated};
  }
  TextRows rows(
      {fields_of(options.form), extras.context, options.null, extras.errors && appearance.terminal()},
      appearance, search);
  return print_rows(search, rows, options.limit, output);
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
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    const git::RepositoryIndex& index = opened.index();
    git::Search search(scoped, query, *matcher);
    opened.begin_answer();
    for (const std::string& name : search.unknown_encodings())
      tell("warning: passed over the attribute encoding=" + name +
           "; `iconv --list` names the known encodings");
    if (options.form == GrepOptions::Form::nothing)
      return search.any() ? Outcome::done : Outcome::nothing_found;
    const Totals totals = options.json ? print_json(search, index, options, output)
                                       : print_text(search, index, options, output);
    if (totals.matches > 0 || totals.truncated) return Outcome::done;
    if (options.appearance.terminal && !options.json)
      tell(explain_no_match(query, scope, scoped, index.status()));
    return Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
