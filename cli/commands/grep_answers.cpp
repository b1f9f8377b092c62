#include "cli/commands/grep_answers.hpp"

#include <algorithm>
#include <map>

#include "base/sorting.hpp"
#include "cli/commands/leave_to_exit.hpp"
#include "cli/output/figures.hpp"
#include "cli/views/ref_view.hpp"
#include "cli/views/story_view.hpp"
#include "cli/views/trend_view.hpp"
#include "gitbridge/overview/ref_names.hpp"
#include "gitbridge/story/story_finder.hpp"

namespace stoa::cli {
namespace {

Surroundings surroundings_of(const git::ShownLine& line, Answering& answering) {
  return FileContext(answering.search, line.blob, line.path_id, line.path, answering.extras().context)
      .surroundings_of(line.text);
}

git::CommitId tip_of(const Answering& answering) {
  std::vector<git::CommitId> tips = answering.index.snapshot().history.find_commits(answering.scope.included);
  sort_distinct(tips);
  if (tips.size() > 1)
    throw Error(ErrorCode::usage,
                "--trend follows the first parents of one commit; name one revision or range");
  if (!tips.empty()) return tips.front();
  const std::optional<git::CommitId> head = answering.search.history().scoped.head();
  if (!head)
    throw Error(ErrorCode::bad_revision,
                "HEAD has no commit that the index holds; name a revision for --trend");
  return *head;
}

}  // namespace

Totals answer_with_stories(Answering& answering) {
  const GrepOptions& options = answering.options;
  const git::MatchHistory& history = answering.search.history();
  const std::optional<git::Overview> overview =
      history.paths.empty() ? std::nullopt : git::overview_of(answering.index, history, options.scope.reflog);
  if (!overview) return {};
  std::optional<Appearance> appearance;
  if (options.json) {
    answering.records.print_overview(*overview);
  } else {
    appearance = answering.appearance(Appearance::Layout::view);
    answering.output.append(overview_view(*overview, *appearance));
  }
  const auto finder = std::make_shared<git::StoryFinder>(history, answering.index.refs(git::tag_prefix),
                                                         /*folds_equal_lines=*/!options.json);
  Totals totals;
  std::map<git::PathId, std::uint64_t> told;
  while (finder->has_next()) {
    const bool is_full = totals.matches == options.limit;
    // Under --max-count, only the story itself tells whether it would have been listed.
    totals.truncated = is_full && options.max_count == UINT64_MAX;
    if (totals.truncated) break;
    const git::Story story = finder->next(/*wanted=*/options.limit - totals.matches);
    std::uint64_t& told_of_path = told[story.latest.path_id];
    if (told_of_path == options.max_count) continue;
    totals.truncated = is_full;
    if (totals.truncated) break;
    ++told_of_path;
    ++totals.matches;
    const Surroundings surroundings = surroundings_of(story.latest, answering);
    if (appearance) {
      answering.output.append('\n' + story_view(story, surroundings,
                                                {.collapses = true, .show_errors = answering.extras().errors},
                                                *appearance));
      answering.output.flush_if_due();
    } else {
      answering.records.print_story(story, surroundings, answering.extras());
    }
  }
  if (!options.many.wanted()) leave_to_exit(finder);
  totals.commits = answering.records.commits();
  if (appearance && totals.truncated)
    answering.output.append('\n' + appearance->palette().faint("--limit left more out.") + '\n');
  return totals;
}

Totals answer_with_refs(Answering& answering) {
  const GrepOptions& options = answering.options;
  const git::MatchHistory& history = answering.search.history();
  std::vector<git::RefMatches> refs = git::count_in_refs(
      answering.index, history, git::MatchCounts(history),
      {options.ref_options, options.scope.reflog, !history.scoped.selection().is_everything()});
  Totals totals;
  for (git::RefMatches& ref : refs) {
    if (ref.matches > 0 && totals.matches == options.limit) {
      totals.truncated = true;
      ref.matches = 0;
    }
    totals.matches += ref.matches > 0 ? 1 : 0;
  }
  if (options.quiet) return totals;
  if (options.json) {
    for (const git::RefMatches& ref : refs) {
      if (ref.matches > 0) answering.records.print_ref(ref);
    }
    totals.commits = answering.records.commits();
    return totals;
  }
  const Appearance appearance = answering.appearance();
  if (appearance.terminal()) answering.output.append(ref_view(refs, appearance));
  for (const git::RefMatches& ref : refs) {
    if (!appearance.terminal() && ref.matches > 0)
      answering.output.append(appearance.row_start() + appearance.safe(ref.name) + '\n');
  }
  return totals;
}

Totals answer_with_trend(Answering& answering) {
  const GrepOptions& options = answering.options;
  const git::CommitId tip = tip_of(answering);
  const git::MatchHistory& history = answering.search.history();
  git::BlindSpots blind_spots(history.scoped, history.search);
  const std::vector<git::CarriedVersion> carried =
      git::carried_versions(history.scoped, history.paths, blind_spots);
  const git::MatchCounts all(history, carried);
  std::vector<git::MatchCount> counts = all.trend(tip);
  const bool truncated = counts.size() > options.limit;
  if (truncated) counts.resize(options.limit);
  const Totals totals{counts.size(), counts.size(), truncated};
  if (options.quiet || counts.empty()) return totals;
  if (options.json) {
    for (const git::MatchCount& count : counts) answering.records.print_count(count);
    return totals;
  }
  const Appearance appearance = answering.appearance();
  if (appearance.terminal()) {
    const Slice<git::CommitId> parents =
        answering.index.snapshot().state.graph().parents(counts.front().commit);
    answering.output.append(trend_view(counts, parents.empty() ? 0 : all.in(parents[0]).matches,
                                       truncated ? counts.back().commit : tip, appearance));
    const git::Graph& graph = history.scoped.graph();
    const auto is_on_the_way = [&](const git::CarriedVersion& version) {
      return graph.subtree(version.commit).contains(graph.preorder(tip));
    };
    if (std::ranges::any_of(carried, is_on_the_way))
      answering.output.append(
          appearance.palette().faint("An unsearched version counts as the one before it.") + '\n');
    return totals;
  }
  for (const git::MatchCount& count : counts) {
    answering.output.append(appearance.row_start() + appearance.name_of(count.commit) + ':' +
                            day_of(answering.index.describe(count.commit)) + ':' +
                            std::to_string(count.matches) + '\n');
  }
  return totals;
}

}  // namespace stoa::cli
