#include "gitbridge/query/trace.hpp"

#include <unordered_set>

#include "cli/commands/open_index.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/options/scope.hpp"
#include "cli/options/snippets.hpp"
#include "cli/output/records.hpp"
#include "cli/views/no_match.hpp"
#include "cli/views/trace_view.hpp"
#include "gitbridge/text/snippet_file.hpp"

namespace stoa::cli {
namespace {

/// About one line of code. Shorter stretches are mostly idioms that any file might hold.
constexpr std::uint64_t usual_min_length = 40;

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
    std::string row = palette.commit(appearance.name_of(stretch.commit));
    palette.path.paint(row += colon, appearance.path(stretch.path));
    for (const std::uint32_t number : {stretch.line, stretch.offset, stretch.query_offset, stretch.length}) {
      palette.offset.paint(row += colon, std::to_string(number));
    }
    output.append(row += '\n');
  }
}

}  // namespace

Outcome run_trace(Options options, Output& output) {
  options.forbid("json", {"annotate"});
  const AppearanceOptions wishes(options);
  const std::string_view asked = options.last_of({"annotate", "each"});
  const bool annotate = asked.empty() ? wishes.terminal : asked == "annotate";
  const auto min_length =
      static_cast<std::uint32_t>(options.number("min-length", 4, UINT32_MAX).value_or(usual_min_length));
  const std::optional<std::string> file = options.take_operand();
  if (!file) throw usage_error(options.command(), "no file was given; use - for standard input");
  const std::string text =
      git::text_from_file(read_input(*file), git::Decoding::any, encoding_for_input(options));
  if (text.empty()) throw Error(ErrorCode::bad_pattern, "the text to trace is empty");
  git::Repository repository = git::Repository::discover();
  const git::Scope scope = scope_of(options, repository);

  return search_index(repository, options, output, [&](OpenIndex& opened) {
    const Stretches stretches = git::trace(opened.narrowed_to(scope), text, min_length);
    opened.begin_answer();
    if (options.has("json")) {
      print_json(text, stretches, opened.index(), output);
    } else if (!stretches.empty()) {
      const Appearance appearance(wishes, opened.index(),
                                  annotate ? Appearance::Layout::view : Appearance::Layout::rows);
      output.page_through(appearance.pager());
      annotate ? print_trace_view(text, stretches, appearance, output)
               : print_rows(stretches, appearance, output);
    } else if (wishes.terminal) {
      tell("no stretch of " + std::to_string(min_length) +
           " bytes or more was found; --min-length sets that size\n" +
           what_was_left_out(scope, false, opened.index().status()));
    }
    return stretches.empty() ? Outcome::nothing_found : Outcome::done;
  });
}

}  // namespace stoa::cli
