// The one description of all commands and options. The parser, --help, the man page and the shell
// completions are made from it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stoa::cli {

/// What an option means. Those that mean the same share one.
enum class Key {
  operand,  ///< Not an option: the snippet, a revision or a path.
  for_git,  ///< Handed to git log as it is.
  unread,   ///< It has no effect, or is taken before the command.
  help,
  json,
  progress,
  threads,
  quiet,
  no_update,
  reflog,
  no_pager,
  snippet_file,
  color,
  no_color,
  abbrev,
  author,
  since,
  until,
  first_parent,
  revisions,  ///< It stands for revisions, as --branches and --not do.
  no_walk,
  snippet,
  snippet_lines,
  ignore_case,
  whole_words,
  literal,
  regex,
  ignore_space,
  fuzzy,
  exact,
  encoding,
  binary,
  no_binary,
  story,
  refs,
  trend,
  added,
  removed,
  lines,
  spans,
  each,
  vimgrep,
  files,
  count,
  null,
  after,
  before,
  context,
  limit,
  min_length,
  annotate,
  rebuild,
  brief_help,
  lost,
  follow,
  perl,
  multi_line,
  smart_case,
  conjunction,
  disjunction,
  all_match,
  only_matching,
  max_count,
  revision,
  deleted,
  submodules,
  repository,
  repositories_under,
  port,
  no_browser,
  message,
  function,
  patch,
  why,
  contents,
  born,
  authors,
  line_range,
  ignore_revision,
  ignore_file,
  porcelain,
  line_porcelain,
  incremental,
  annotate_form,
  no_author,
  long_ids,
  email,
  number,
  name,
  date,
  raw_date,
  blank_boundary,
  root,
  no_progress,
};

struct Option {
  Key key;
  /// The long name, without dashes. Empty for a letter alone.
  std::string_view name;
  std::string_view letter;
  /// What help calls the value, if there is one. In brackets it is optional, and must follow a `=`.
  /// The shells complete FILE and DIR with such names, and "a|b" with those words.
  std::string_view value;
  std::string_view help;
  bool is_common = false;  ///< The brief help shows it.

  bool needs_value() const { return !value.empty() && !may_have_value(); }
  bool may_have_value() const { return value.starts_with('['); }
  /// Returns `value` without its brackets.
  std::string_view value_name() const { return may_have_value() ? value.substr(1, value.size() - 2) : value; }
  /// Returns "--name", or "-x" if it has no long name.
  std::string spelling() const;
};

struct OptionGroup {
  std::string_view heading;
  std::vector<Option> options;
};

struct Example {
  std::string_view command;  ///< What follows "git stoa ".
  std::string_view purpose;
};

struct Command {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view description;
  std::vector<OptionGroup> groups;
  std::vector<Example> examples;

  /// Returns the options of all groups.
  std::vector<Option> options() const;
  /// These return the option with this long name or letter, or else null.
  const Option* named(std::string_view long_name) const;
  const Option* lettered(char letter) const;
};

const std::vector<Command>& commands();
/// Returns null if there is no such command.
const Command* find_command(std::string_view name);
/// Returns the options that may come before a command.
const OptionGroup& leading_options();

}  // namespace stoa::cli
