#include "cli/commands/open_index.hpp"
#include "cli/options/scope.hpp"
#include "cli/options/snippets.hpp"
#include "cli/output/records.hpp"
#include "cli/output/text_rows.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/span_view.hpp"

namespace stoa::cli {
namespace {

/// What the options say to print.
struct Form {
  enum class Kind { nothing, rows, spans };

  Kind kind = Kind::rows;
  bool json = false;
  TextRows::Fields fields = TextRows::Fields::offset;
  bool null = false;
  Extras extras;
  std::uint64_t limit = UINT64_MAX;
};

Context context_from(const Options& options) {
  const auto lines = [&](std::string_view side) {
    const std::uint64_t both = options.number("context", 0, UINT32_MAX).value_or(0);
    return static_cast<std::uint32_t>(options.number(side, 0, UINT32_MAX).value_or(both));
  };
  return {lines("before-context"), lines("after-context")};
}

Form form_from(const Options& options, bool terminal) {
  options.forbid("json", {"vimgrep", "files-with-matches", "name-only", "count", "null"});
  Form form{.json = options.has("json"),
            .null = options.has("null"),
            .extras = {context_from(options), options.has("fuzzy")},
            .limit = options.number("limit", 0, UINT64_MAX).value_or(UINT64_MAX)};
  const std::string_view asked =
      options.last_of({"spans", "each", "vimgrep", "files-with-matches", "name-only", "count"});
  if (asked == "spans") options.forbid("spans", {"null"});
  if (asked == "spans" || (asked.empty() && terminal && !form.json && !form.null))
    form.kind = Form::Kind::spans;
  if (asked == "vimgrep") form.fields = TextRows::Fields::column;
  if (asked == "files-with-matches" || asked == "name-only") form.fields = TextRows::Fields::path;
  if (asked == "count") form.fields = TextRows::Fields::count;
  if (options.has("quiet")) form.kind = Form::Kind::nothing;
  return form;
}

Totals print_rows(git::Search& search, RowFormat& format, std::uint64_t limit, Output& output) {
  RowPrinter printer(format, output, limit);
  search.rows(printer);
  return printer.totals();
}

Totals print_json(git::Search& search, const git::RepositoryIndex& index, const Form& form, Output& output) {
  Records records(index, output);
  Totals totals;
  if (form.kind == Form::Kind::spans) {
    const git::SpanReport report = search.spans(form.limit);
    const std::vector<Surroundings> surroundings = surroundings_of(search, report.spans, form.extras.context);
    for (std::size_t k = 0; k < report.spans.size(); ++k)
      records.print_span(report.spans[k], surroundings[k], form.extras);
    totals = {report.matches, report.commits, report.truncated};
  } else {
    MatchRecords matches(form.extras, index, search, output);
    totals = print_rows(search, matches, form.limit, output);
  }
  records.print_summary(totals);
  return totals;
}

Totals print_text(git::Search& search, const git::RepositoryIndex& index, const Form& form,
                  const AppearanceOptions& wishes, Output& output) {
  const bool spans = form.kind == Form::Kind::spans;
  const Appearance appearance(wishes, index, spans ? Appearance::Layout::view : Appearance::Layout::rows);
  output.page_through(appearance.pager());
  if (spans) {
    const git::SpanReport report = search.spans(form.limit);
    print_span_view(report, surroundings_of(search, report.spans, form.extras.context), form.extras.errors,
                    appearance, output);
    return {report.matches, report.commits, report.truncated};
  }
  TextRows rows({form.fields, form.extras.context, form.null, form.extras.errors && wishes.terminal},
                appearance, search);
  return print_rows(search, rows, form.limit, output);
}

}  // namespace

Outcome run_grep(Options options, Output& output) {
  const AppearanceOptions wishes(options);
  const Form form = form_from(options, wishes.terminal);
  const git::Query query{.pattern = take_pattern(options),
                         .encoding = options.value("encoding").value_or(""),
                         .binary = options.last_of({"text", "I"}) == "text"};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  warn_of_pitfalls(options, *matcher);
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_of(options, repository);

  return search_index(repository, options, output, [&](OpenIndex& opened) {
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    const git::RepositoryIndex& index = opened.index();
    git::Search search(scoped, query, *matcher);
    opened.begin_answer();
    for (const std::string& name : search.unknown_encodings())
      tell("warning: passed over the attribute encoding=" + name +
           "; `iconv --list` names the known encodings");
    if (form.kind == Form::Kind::nothing) return search.any() ? Outcome::done : Outcome::nothing_found;
    const Totals totals =
        form.json ? print_json(search, index, form, output) : print_text(search, index, form, wishes, output);
    if (totals.matches > 0 || totals.truncated) return Outcome::done;
    if (wishes.terminal && !form.json) tell(explain_no_match(query, scope, scoped, index.status()));
    return Outcome::nothing_found;
  });
}

}  // namespace stoa::cli
