#include "gitbridge/trace/trace.hpp"

#include <unordered_set>

#include <stoa/error.hpp>

#include "cli/commands/open_index.hpp"
#include "cli/commands/snippets.hpp"
#include "cli/options/input.hpp"
#include "cli/options/scope.hpp"
#include "cli/output/records.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/trace_view.hpp"
#include "gitbridge/text/snippet_file.hpp"
#include "gitbridge/trace/spaced_trace.hpp"

namespace stoa::cli {
namespace {

using Stretches = std::vector<git::TracedStretch>;

void print_json(std::string_view text, const Stretches& stretches, const git::RepositoryIndex& index,
                Output& output) {
  Records records(index, output);
  std::unordered_set<git::CommitId> commits;
  for (const git::TracedStretch& stretch : stretches) {
    records.print_stretch(stretch);
    commits.insert(stretch.commit);
  }
  records.print_summary({stretches.size(), commits.size()},
                        TraceShare{text.size(), bytes_covered(stretches)});
}

using Lines = std::vector<git::TracedLine>;

void print_json(std::string_view text, const Stretches& stretches, const Lines& lines,
                const git::RepositoryIndex& index, Output& output) {
  Records records(index, output);
  std::uint64_t origins = 0;
  for (std::size_t number = 0; number < lines.size(); ++number) {
    if (const std::optional<git::ShownLine>& birth = lines[number].birth) {
      records.print_origin(number + 1, *birth);
      ++origins;
    }
  }
  records.print_summary({origins, records.commits()}, TraceShare{text.size(), bytes_covered(stretches)});
}

void print_row(git::CommitId commit, const std::string& path, std::initializer_list<std::size_t> numbers,
               const Appearance& appearance, Output& output) {
  const Palette& palette = appearance.palette();
  const std::string colon = palette.separator(":");
  std::string row = palette.commit(appearance.name_of(commit)) + colon + palette.path(appearance.path(path));
  for (const std::size_t number : numbers) row += colon + palette.offset(std::to_string(number));
  output.append(row + '\n');
}

void print_text(std::string_view text, const Stretches& stretches, const Lines& lines,
                const TraceOptions& options, const git::RepositoryIndex& index, Output& output) {
  const bool is_view = options.form == TraceOptions::Form::annotated ||
                       (options.form == TraceOptions::Form::lines && options.appearance.terminal);
  const Appearance appearance(options.appearance, index,
                              is_view ? Appearance::Layout::view : Appearance::Layout::rows);
  output.page_through(appearance.pager());
  if (is_view) return print_trace_view(text, stretches, lines, appearance, output);
  for (const git::TracedStretch& stretch :
       options.form == TraceOptions::Form::each ? stretches : Stretches()) {
    print_row(stretch.commit, stretch.path,
              {stretch.line, stretch.offset, stretch.query_offset, stretch.length}, appearance, output);
  }
  for (std::size_t number = 0; number < lines.size(); ++number) {
    if (const std::optional<git::ShownLine>& birth = lines[number].birth)
      print_row(birth->commit, birth->path, {birth->text.line, number + 1}, appearance, output);
  }
}

}  // namespace

Outcome run_trace(const Command& command, const TraceOptions& options, Output& output) {
  const std::string text =
      git::text_from_file(read_input(options.file), git::Decoding::any, encoding_for_input({}));
  if (text.empty()) throw Error(ErrorCode::bad_pattern, "the text to trace is empty");
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_in({}, command, options.scope, repository);

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    const Stretches stretches =
        (options.ignore_space ? git::trace_ignoring_space : git::trace)(scoped, text, options.min_length);
    Lines lines = options.form != TraceOptions::Form::each ? git::traced_lines(text, stretches) : Lines();
    if (options.form == TraceOptions::Form::lines) git::find_births(scoped, lines);
    opened.begin_answer();
    if (options.json && options.form == TraceOptions::Form::lines) {
      print_json(text, stretches, lines, opened.index(), output);
    } else if (options.json) {
      print_json(text, stretches, opened.index(), output);
    } else if (!stretches.empty()) {
      print_text(text, stretches, lines, options, opened.index(), output);
    } else if (options.appearance.terminal) {
      tell("no stretch of " + std::to_string(options.min_length) +
           " bytes or more was found; --min-length sets that size\n" +
           what_was_left_out(scope, /*searched_binary=*/false, opened.index().status()));
    }
    return stretches.empty() ? Outcome::nothing_found : Outcome::done;
  });
}

}  // namespace stoa::cli
