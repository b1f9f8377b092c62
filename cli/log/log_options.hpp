// `log` hands git the few commits that can matter, and lets it print them. That changes what some of git
// log's options would do, so each is sorted here by what it needs.
#pragma once

#include <optional>
#include <string>

#include "cli/options/options.hpp"
#include "gitbridge/query/log.hpp"

namespace stoa::cli {

/// The options that are git log's, each with its value.
struct GitLogOptions {
  Words display;   ///< They concern the commits that are printed: formats, patches and all unknown options.
  Words filters;   ///< They judge each commit by itself, as --author does.
  Words walk;      ///< They choose commits by their place in a walk, as --skip and --since do.
  Words order;     ///< Such as --topo-order.
  Words redirect;  ///< --output, which only the run that prints may see.
  std::optional<int> max_count;
  git::LogOrder log_order = git::LogOrder::walk;
  git::LogReach reach;
  bool reverse = false;
  bool full_diff = false;  ///< The pathspecs choose commits, but do not limit their diffs.
  bool parents = false;
  bool may_need_diffs = false;  ///< Some option of `display` is not known to concern only the commit itself.
};

struct LogOptions {
  Options own;  ///< With the operands and the options that name revisions.
  GitLogOptions of_git;
};

/// Throws Error (usage) for an option that cannot be honoured. Unknown ones are left for git to refuse.
LogOptions parse_log_options(const Command& command, const Words& words);

}  // namespace stoa::cli
