// The forms in which grep answers. Each prints nothing under -q, and returns what it reported.
#pragma once

#include <optional>

#include "cli/options/options.hpp"
#include "cli/output/appearance.hpp"
#include "cli/output/records.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::cli {

/// One search, and where its answer goes.
struct Answering {
  const GrepOptions& options;
  const git::RepositoryIndex& index;
  const git::ResolvedScope& scope;
  git::Search& search;
  Output& output;
  Records records{index, output};

  Extras extras() const {
    return {{options.lines_before, options.lines_after, options.whole_function},
            options.pattern.syntax == Pattern::Syntax::fuzzy,
            options.only_matching};
  }
  /// Returns the appearance for a layout, and from then on sends the output through the pager.
  Appearance appearance(Appearance::Layout layout) const {
    Appearance made(options.appearance, index, layout);
    output.page_through(made.pager());
    if (layout == Appearance::Layout::view) output.head_with(made.heading());
    return made;
  }
  /// Does the same, with a view on a terminal and rows elsewhere.
  Appearance appearance() const {
    return appearance(options.appearance.terminal ? Appearance::Layout::view : Appearance::Layout::rows);
  }
};

Totals answer_with_stories(Answering& answering);
Totals answer_with_refs(Answering& answering);
/// Throws Error (usage) unless the scope has one tip.
Totals answer_with_trend(Answering& answering);

}  // namespace stoa::cli
