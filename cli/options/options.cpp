#include "cli/options/options.hpp"

#include <unistd.h>

#include <algorithm>

#include "cli/options/mistakes.hpp"
#include "cli/terminal/screen.hpp"

namespace stoa::cli {
namespace {

constexpr std::uint64_t most_threads = 1024;
/// About one line of code. Shorter stretches are mostly idioms that any file might hold.
constexpr std::uint32_t usual_min_length = 40;

std::optional<std::uint32_t> small_number(const ParsedWords& words, Key key, std::uint32_t least = 0) {
  return words.number(key, least, UINT32_MAX);
}

bool gives_snippets(Key key) {
  return key == Key::snippet || key == Key::snippet_lines || key == Key::snippet_file;
}

ProgressOptions progress_options(const ParsedWords& words) {
  return {.asked = words.has(Key::progress), .json = words.has(Key::json), .quiet = words.has(Key::quiet)};
}

AppearanceOptions appearance_options(const ParsedWords& words) {
  const bool is_terminal = isatty(STDOUT_FILENO) != 0;
  const std::optional<Key> last = words.last_of({Key::color, Key::no_color});
  const std::string when = last == Key::color ? words.value(Key::color).value_or("always") : "never";
  if (when != "always" && when != "never" && when != "auto")
    throw usage_error(words.command(), "--color needs always, never or auto, not '" + when + '\'');
  return {.terminal = is_terminal || inside_gits_pager(),
          .may_page = is_terminal && !words.has(Key::no_pager),
          .color = when == "auto" ? std::nullopt : std::optional(when == "always"),
          .color_stated = last.has_value(),
          .abbreviate = words.has(Key::abbrev),
          .digits = words.number(Key::abbrev, fewest_digits, all_digits)};
}

Pattern pattern_options(const ParsedWords& words) {
  Pattern pattern{.ignore_case = words.has(Key::ignore_case),
                  .whole_words = words.has(Key::whole_words),
                  .exact = words.has(Key::exact)};
  if (words.last_of({Key::literal, Key::regex}) == Key::regex) {
    words.forbid(Key::regex, {Key::ignore_space, Key::fuzzy});
    pattern.syntax = Pattern::Syntax::regex;
  }
  words.forbid(Key::ignore_space, {Key::fuzzy});
  if (words.has(Key::ignore_space)) pattern.syntax = Pattern::Syntax::ignore_space;
  if (const std::optional<std::uint32_t> errors = small_number(words, Key::fuzzy)) {
    pattern.syntax = Pattern::Syntax::fuzzy;
    pattern.errors = *errors;
  }
  return pattern;
}

GrepOptions::Form form_of(const ParsedWords& words, bool terminal) {
  using Form = GrepOptions::Form;
  words.forbid(Key::json, {Key::vimgrep, Key::files, Key::count, Key::null});
  const std::optional<Key> asked =
      words.last_of({Key::spans, Key::each, Key::vimgrep, Key::files, Key::count});
  if (asked == Key::spans) words.forbid(Key::spans, {Key::null});
  if (words.has(Key::quiet)) return Form::nothing;
  if (!asked) return terminal && !words.has(Key::json) && !words.has(Key::null) ? Form::spans : Form::each;
  if (asked == Key::spans) return Form::spans;
  if (asked == Key::vimgrep) return Form::vimgrep;
  if (asked == Key::files) return Form::files;
  return asked == Key::count ? Form::counts : Form::each;
}

}  // namespace

SnippetOptions take_snippet_options(ParsedWords& words) {
  const auto denies = [](const ParsedWords::Item& one, const ParsedWords::Item& next) {
    return one.spelling == "--not" && gives_snippets(next.key);
  };
  SnippetOptions options{
      .texts = words.values(Key::snippet),
      .line_files = words.values(Key::snippet_lines),
      .whole_files = words.values(Key::snippet_file),
      .encoding = words.value(Key::encoding),
      .follows_not = std::ranges::adjacent_find(words.items(), denies) != words.items().end()};
  if (std::ranges::any_of(words.items(), gives_snippets, &ParsedWords::Item::key)) return options;
  const std::optional<std::string> operand = words.take_operand();
  if (!operand) throw usage_error(words.command(), "no snippet was given");
  options.texts = {*operand};
  return options;
}

ScopeOptions scope_options(const ParsedWords& words) {
  ScopeOptions options{.after_dashes = words.after_dashes(),
                       .authors = words.values(Key::author),
                       .since = words.value(Key::since),
                       .until = words.value(Key::until),
                       .first_parent = words.has(Key::first_parent),
                       .reflog = words.has(Key::reflog)};
  for (const auto& [key, spelling, value] : words.items()) {
    if (key == Key::operand || key == Key::for_git) options.words.push_back({key, *value});
    if (key == Key::revisions || key == Key::no_walk || key == Key::reflog)
      options.words.push_back({key, spelling + (value ? '=' + *value : "")});
  }
  return options;
}

OpeningOptions opening_options(const ParsedWords& words) {
  return {.update = !words.has(Key::no_update),
          .reflog = words.has(Key::reflog),
          .encoding = words.value(Key::encoding).value_or(""),
          .progress = progress_options(words)};
}

GrepOptions grep_options(ParsedWords words) {
  GrepOptions options;
  options.appearance = appearance_options(words);
  options.form = form_of(words, options.appearance.terminal);
  options.json = words.has(Key::json);
  options.null = words.has(Key::null);
  const std::uint32_t context = small_number(words, Key::context).value_or(0);
  options.lines_before = small_number(words, Key::before).value_or(context);
  options.lines_after = small_number(words, Key::after).value_or(context);
  options.limit = words.number(Key::limit, 0, UINT64_MAX).value_or(UINT64_MAX);
  options.pattern = pattern_options(words);
  options.binary = words.last_of({Key::binary, Key::no_binary}) == Key::binary;
  options.snippets = take_snippet_options(words);
  options.scope = scope_options(words);
  options.opening = opening_options(words);
  return options;
}

TraceOptions trace_options(ParsedWords words) {
  words.forbid(Key::json, {Key::annotate});
  TraceOptions options;
  options.appearance = appearance_options(words);
  const std::optional<Key> asked = words.last_of({Key::annotate, Key::each});
  options.annotate = asked ? asked == Key::annotate : options.appearance.terminal;
  options.json = words.has(Key::json);
  options.min_length = small_number(words, Key::min_length, 4).value_or(usual_min_length);
  const std::optional<std::string> file = words.take_operand();
  if (!file) throw usage_error(words.command(), "no file was given; use - for standard input");
  options.file = *file;
  options.scope = scope_options(words);
  options.opening = opening_options(words);
  return options;
}

UpkeepOptions upkeep_options(ParsedWords words) {
  if (const std::optional<std::string> operand = words.take_operand())
    throw usage_error(words.command(),
                      std::string(words.command().name) + " takes no argument, but got '" + *operand + '\'');
  return {.rebuild = words.has(Key::rebuild),
          .reflog = words.has(Key::reflog),
          .threads = static_cast<unsigned>(words.number(Key::threads, 0, most_threads).value_or(0)),
          .progress = progress_options(words)};
}

}  // namespace stoa::cli
