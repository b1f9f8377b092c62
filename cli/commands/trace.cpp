#include "gitbridge/query/trace.hpp"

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
  records.print_summary({stretches.size(), commits.size()}, Coverage{text.size(), bytes_covered(stretches)});
}

void print_rows(const Stretches& stretches, const Appearance& appearance, Output& output) {
  const Palette& palette = appearance.palette();
  const std::string colon = palette.separator(":");
  for (const git::TracedStretch& stretch : stretches) {
    std::string row = palette.commit(appearance.name_of(stretch.commit)) + colon +
                      palette.path(appearance.path(stretch.path));
    for (const std::uint32_t number : {stretch.line, stretch.offset, stretch.query_offset, stretch.length})
      row += colon + palette.offset(std::to_string(number));
    output.append(row + '\n');
  }
}

}  // namespace

Outcome run_trace(const Command& command, const TraceOptions& options, Output& output) {
  const std::string text =
      git::text_from_file(read_input(options.file), git::Decoding::any, encoding_for_input({}));
  if (text.empty()) throw Error(ErrorCode::bad_pattern, "the text to trace is empty");
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_of(command, options.scope, repository);

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const Stretches stretches = git::trace(opened.narrowed_to(scope), text, options.min_length);
    opened.begin_answer();
    if (options.json) {
      print_json(text, stretches, opened.index(), output);
    } else if (!stretches.empty()) {
      const Appearance appearance(options.appearance, opened.index(),
                                  options.annotate ? Appearance::Layout::view : Appearance::Layout::rows);
      output.page_through(appearance.pager());
      if (options.annotate) {
        print_trace_view(text, stretches, appearance, output);
      } else {
        print_rows(stretches, appearance, output);
      }
    } else if (options.appearance.terminal) {
      tell("no stretch of " + std::to_string(options.min_length) +
           " bytes or more was found; --min-length sets that size\n" +
           what_was_left_out(scope, false, opened.index().status()));
    }
    return stretches.empty() ? Outcome::nothing_found : Outcome::done;
  });
}

}  // namespace stoa::cli
