// `log` hands git the few commits that can matter, and lets it print them. That would change what many of git
// log's options do, so the index serves only those that are listed as safe. With any other, git does the
// whole job.
#pragma once

#include <optional>
#include <string>

#include "cli/options/options.hpp"
#include "gitbridge/pickaxe/candidates.hpp"
#include "gitbridge/pickaxe/log_order.hpp"

namespace stoa::cli {

/// The options that are git log's, each with its value.
struct GitLogOptions {
  Words display;   ///< They concern the commits that are printed: formats and patches.
  Words filters;   ///< They judge each commit by itself, as --author does.
  Words walk;      ///< They choose commits by their place in a walk, as --skip and --since do.
  Words order;     ///< Such as --topo-order.
  Words redirect;  ///< --output, which only the run that prints may see.
  Words renames;   ///< Those of `display` that say what a rename is.
  Words formats;   ///< The values of --format and --pretty, or the names that they and --oneline stand for.
  /// The value of the last --since, if `walk` has no other kind of option.
  std::optional<std::string> lone_since;
  std::optional<std::string> diff_regex;  ///< The expression of -G.
  bool snippet_is_expression = false;
  bool ignore_case = false;
  bool follow = false;
  bool source = false;  ///< The output names the ref that each commit was reached by.
  /// Options that the index serves, but not beside --follow or --source.
  std::optional<std::string> upsets_follow;
  std::optional<std::string> upsets_source;
  std::optional<int> max_count;
  git::LogOrder log_order = git::LogOrder::walk;
  git::DiffOptions diff;
  bool filters_dates = false;  ///< One of `filters` leaves out commits by their dates.
  bool greps_messages = false;
  bool chooses_notes = false;    ///< One of `filters` asks for notes, or forbids them.
  bool asks_for_copies = false;  ///< By -C, which beside diff.renames=copies means --find-copies-harder.
  bool breaks_rewrites = false;
  bool reverse = false;
  bool full_diff = false;  ///< The pathspecs choose commits, but do not limit their diffs.
  bool parents = false;
  bool may_need_diffs = false;  ///< Some option of `display` concerns more than the commit itself.

  /// The first option that the index cannot serve, if there is one.
  std::optional<std::string> unserved;
  bool has_own_pickaxe = false;  ///< -G or --find-object takes the place of a snippet.
  bool reads_input = false;      ///< --stdin
  bool names_commits = false;    ///< An option such as --stdin or --bisect stands for revisions.
};

struct LogOptions {
  bool help = false;                       ///< If it is set, nothing else is.
  std::optional<SnippetOptions> snippets;  ///< Nothing if an option of git's stands for the snippet.
  bool snippet_follows_dashes = false;     ///< It was taken from after `--`, where git log has only paths.
  ScopeOptions scope;                      ///< With each word of git's own options, in its place.
  OpeningOptions opening;
  bool no_pager = false;
  GitLogOptions of_git;
};

/// Reads the words after `log`. Throws Error (usage) for a mistake in one of the command's own options, and
/// leaves others for git to refuse.
LogOptions parse_log_options(const Command& command, const Words& words);

/// Returns whether `name` is one of `names`, each of which must have a space on both sides.
bool is_among(std::string_view name, std::string_view names);

}  // namespace stoa::cli
