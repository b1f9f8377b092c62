#include "cli/options/options.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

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

ManyOptions many_options(const ParsedWords& words) {
  ManyOptions options{.submodules = words.has(Key::submodules)};
  for (const auto& [key, spelling, value] : words.items()) {
    if (key != Key::repository && key != Key::repositories_under) continue;
    if (value->empty()) throw usage_error(words.command(), spelling + " needs a folder");
    options.places.push_back({*value, key == Key::repositories_under});
  }
  return options;
}

ProgressOptions progress_options(const ParsedWords& words) {
  return {.asked = words.has(Key::progress), .json = words.has(Key::json), .quiet = words.has(Key::quiet)};
}

Pattern pattern_options(const ParsedWords& words) {
  Pattern pattern{.ignore_case = words.has(Key::ignore_case),
                  .whole_words = words.has(Key::whole_words),
                  .exact = words.has(Key::exact),
                  .multi_line = words.has(Key::multi_line)};
  if (const Key syntax = words.last_of({Key::literal, Key::regex, Key::perl}).value_or(Key::literal);
      syntax != Key::literal) {
    words.forbid(syntax, {Key::ignore_space, Key::fuzzy});
    pattern.syntax = Pattern::Syntax::regex;
    pattern.perl = syntax == Key::perl;
  }
  words.forbid(Key::ignore_space, {Key::fuzzy});
  if (words.has(Key::ignore_space)) pattern.syntax = Pattern::Syntax::ignore_space;
  if (const std::optional<std::uint32_t> errors = small_number(words, Key::fuzzy)) {
    pattern.syntax = Pattern::Syntax::fuzzy;
    pattern.errors = *errors;
  }
  return pattern;
}

/// Returns the form of output that was asked for last, or else the default. Throws Error (usage) for options
/// that do not go with it.
GrepOptions::Form form_of(const ParsedWords& words, bool terminal) {
  using Form = GrepOptions::Form;
  words.forbid(Key::json, {Key::vimgrep, Key::files, Key::count, Key::null});
  words.forbid(Key::added, {Key::removed});
  for (const Key rows : {Key::added, Key::removed})
    words.forbid(rows, {Key::story, Key::spans, Key::refs, Key::trend});
  struct FormOption {
    Key key;
    Form form;
  };
  constexpr std::array<FormOption, 8> forms = {{{Key::story, Form::stories},
                                                {Key::spans, Form::spans},
                                                {Key::refs, Form::refs},
                                                {Key::trend, Form::trend},
                                                {Key::each, Form::each},
                                                {Key::vimgrep, Form::vimgrep},
                                                {Key::files, Form::files},
                                                {Key::count, Form::counts}}};
  const std::optional<Key> asked = words.last_of(
      {Key::story, Key::spans, Key::refs, Key::trend, Key::each, Key::vimgrep, Key::files, Key::count});
  if (!asked) {
    if (!terminal || words.last_of({Key::json, Key::null, Key::only_matching})) return Form::each;
    if (!words.last_of({Key::added, Key::removed})) return Form::stories;
    return Form::changes;
  }
  const Form form = std::ranges::find(forms, *asked, &FormOption::key)->form;
  if (form <= Form::trend) words.forbid(*asked, {Key::null});
  if (form == Form::refs || form == Form::trend) words.forbid(*asked, {Key::lost});
  if (form == Form::trend) words.forbid(*asked, {Key::max_count});
  return form;
}

/// Removes the options such as --tags from the scope and returns them, as under --refs they choose the refs
/// to list. Those after --not stay, and so does a plain --all.
Words take_ref_options(ScopeOptions& scope) {
  Words taken;
  bool follows_not = false;
  const auto follows_exclusion = [&] { return !taken.empty() && taken.back().starts_with("--exclude="); };
  std::erase_if(scope.words, [&](const ScopeOptions::Word& word) {
    if (word.key != Key::revisions || (word.text == "--all" && !follows_exclusion())) return false;
    follows_not |= word.text == "--not";
    if (!follows_not) taken.push_back(word.text);
    return !follows_not;
  });
  return taken;
}

/// Adds the --all that is the default, if an --exclude would otherwise have nothing to apply to. Throws Error
/// (usage) if other revisions were given, as that default then does not hold.
void complete_exclusions(ScopeOptions& scope, const Command& command) {
  std::optional<std::string> pending_exclusion;
  bool names_commits = false;
  for (const auto& [key, text] : scope.words) {
    if (text.starts_with("--exclude=") && key == Key::revisions) {
      pending_exclusion = text;
    } else if (key == Key::revisions && text != "--not") {
      pending_exclusion.reset();
      names_commits = true;
    }
    names_commits |= key == Key::operand;
  }
  if (pending_exclusion && names_commits)
    throw usage_error(command,
                      *pending_exclusion + " must come before --all, --branches, --tags or --remotes");
  if (pending_exclusion) scope.words.push_back({Key::revisions, "--all"});
}

ScopeOptions search_scope_options(const ParsedWords& words) {
  ScopeOptions scope = scope_options(words);
  complete_exclusions(scope, words.command());
  return scope;
}

void refuse_operands(ParsedWords& words) {
  if (const std::optional<std::string> operand = words.take_operand())
    throw usage_error(words.command(),
                      std::string(words.command().name) + " takes no argument, but got '" + *operand + '\'');
}

/// Returns the value of --max-count. As in git, -1 means no limit.
std::uint64_t max_count_of(const ParsedWords& words) {
  if (words.value(Key::max_count) == "-1") return UINT64_MAX;
  return words.number(Key::max_count, 0, UINT64_MAX).value_or(UINT64_MAX);
}

}  // namespace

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

ScopeOptions scope_options(const ParsedWords& words) {
  ScopeOptions options{.after_dashes = words.after_dashes(),
                       .authors = words.values(Key::author),
                       .messages = words.values(Key::message),
                       .since = words.value(Key::since),
                       .until = words.value(Key::until),
                       .first_parent = words.has(Key::first_parent),
                       .reflog = words.has(Key::reflog),
                       .lost = words.has(Key::lost)};
  for (const auto& [key, spelling, value] : words.items()) {
    if (key == Key::revision) options.words.push_back({Key::operand, *value});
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
  if (words.has(Key::added)) options.rows = GrepOptions::Rows::added;
  if (words.has(Key::removed)) options.rows = GrepOptions::Rows::removed;
  options.quiet = words.has(Key::quiet);
  options.json = words.has(Key::json);
  options.null = words.has(Key::null);
  options.only_matching = words.has(Key::only_matching);
  options.max_count = max_count_of(words);
  const std::uint32_t context = small_number(words, Key::context).value_or(0);
  options.lines_before = small_number(words, Key::before).value_or(context);
  options.lines_after = small_number(words, Key::after).value_or(context);
  options.whole_function = words.has(Key::function);
  options.limit = words.number(Key::limit, 0, UINT64_MAX).value_or(UINT64_MAX);
  options.pattern = pattern_options(words);
  options.smart_case = words.last_of({Key::ignore_case, Key::smart_case}) == Key::smart_case;
  options.all_match = words.has(Key::all_match);
  words.forbid(Key::follow, {Key::submodules});
  options.follow = words.has(Key::follow);
  options.many = many_options(words);
  options.binary = words.last_of({Key::binary, Key::no_binary}) == Key::binary;
  options.snippets = take_snippet_options(words);
  options.scope = search_scope_options(words);
  if (options.form == GrepOptions::Form::refs) options.ref_options = take_ref_options(options.scope);
  options.opening = opening_options(words);
  return options;
}

FilesOptions files_options(ParsedWords words) {
  words.forbid(Key::json, {Key::null});
  FilesOptions options{.ignore_case = words.has(Key::ignore_case),
                       .only_deleted = words.has(Key::deleted),
                       .many = many_options(words),
                       .opening = opening_options(words),
                       .appearance = appearance_options(words),
                       .quiet = words.has(Key::quiet),
                       .json = words.has(Key::json),
                       .null = words.has(Key::null),
                       .limit = words.number(Key::limit, 0, UINT64_MAX).value_or(UINT64_MAX)};
  options.is_view =
      options.appearance.terminal && !words.last_of({Key::each, Key::json, Key::null, Key::quiet});
  while (words.has(Key::operand)) options.names.push_back(*words.take_operand());
  options.scope = search_scope_options(words);
  if (!options.scope.after_dashes) options.scope.after_dashes.emplace();
  return options;
}

TraceOptions trace_options(ParsedWords words) {
  words.forbid(Key::json, {Key::annotate});
  TraceOptions options;
  options.appearance = appearance_options(words);
  options.json = words.has(Key::json);
  const std::optional<Key> asked = words.last_of({Key::lines, Key::annotate, Key::each});
  if (asked == Key::annotate) options.form = TraceOptions::Form::annotated;
  if (asked ? asked == Key::lines : options.appearance.terminal && !options.json)
    options.form = TraceOptions::Form::lines;
  options.ignore_space = words.has(Key::ignore_space);
  options.min_length = small_number(words, Key::min_length, 4).value_or(usual_min_length);
  const std::optional<std::string> file = words.take_operand();
  if (!file) throw usage_error(words.command(), "no file was given; use - for standard input");
  options.file = *file;
  options.scope = search_scope_options(words);
  options.opening = opening_options(words);
  return options;
}

WebOptions web_options(ParsedWords words) {
  refuse_operands(words);
  return {static_cast<unsigned>(words.number(Key::port, 0, UINT16_MAX).value_or(0)),
          !words.has(Key::no_browser), many_options(words)};
}

UpkeepOptions upkeep_options(ParsedWords words) {
  refuse_operands(words);
  return {.rebuild = words.has(Key::rebuild),
          .reflog = words.has(Key::reflog),
          .threads = static_cast<unsigned>(words.number(Key::threads, 0, most_threads).value_or(0)),
          .many = many_options(words),
          .progress = progress_options(words)};
}

}  // namespace stoa::cli
