// src/server.c
//    120: if (needle(x)) {
//         + 1a2b3c4d 2019-03-01 An Author: Add the check
//         - 5e6f7a8b 2021-07-19 Another: Drop the check
//         ···■■■■■■■······ 212 commits, last 9c0d1e2f:src/server.c offset 3456
#include "cli/views/span_view.hpp"

#include <algorithm>
#include <vector>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "cli/views/excerpt.hpp"

namespace stoa::cli {
namespace {

/// A line that was picked to many branches has a commit on each. The first and the last say enough.
constexpr std::size_t most_changes = 4;

struct DatedChange {
  std::int64_t time = 0;
  git::CommitId commit{};
  bool added = false;
};

class SpanView {
 public:
  SpanView(const Appearance& appearance, Output& output, bool show_errors)
      : appearance_(&appearance),
        palette_(&appearance.palette()),
        output_(&output),
        room_(appearance.width() - excerpt_gutter),
        show_errors_(show_errors) {}

  void print(const git::Span& span, const Surroundings& surroundings) {
    output_->append(numbered_excerpt(span.newest, surroundings, show_errors_, *appearance_));
    print_changes(span);
    print_extent(span);
    output_->flush_if_due();
  }

 private:
  void print_below(const std::string& text) {
    output_->append(std::string(excerpt_gutter, ' ') + text + '\n');
  }

  /// Returns the commits that add and remove the line, oldest first. Each of the two lists keeps its order,
  /// and author dates only decide how they interleave.
  std::vector<DatedChange> changes_of(const git::Span& span) const {
    const auto dated = [&](std::vector<git::CommitId> commits, bool added) {
      std::ranges::reverse(commits);
      std::vector<DatedChange> changes;
      for (const git::CommitId commit : commits) {
        const std::int64_t time = appearance_->index().describe(commit).time;
        changes.push_back({changes.empty() ? time : std::max(time, changes.back().time), commit, added});
      }
      return changes;
    };
    std::vector<DatedChange> changes = dated(span.added, /*added=*/true);
    const std::vector<DatedChange> removals = dated(span.removed, /*added=*/false);
    changes.insert(changes.end(), removals.begin(), removals.end());
    if (!changes.empty())
      std::ranges::stable_sort(changes.begin() + 1, changes.end(), {}, &DatedChange::time);
    return changes;
  }

  void print_changes(const git::Span& span) {
    const std::vector<DatedChange> changes = changes_of(span);
    const auto print_change = [&](const DatedChange& change) {
      const std::string sign = change.added ? palette_->added("+") : palette_->removed("-");
      print_below(sign + ' ' + commit_line(change.commit, room_ - 2, *appearance_));
    };
    if (span.added.empty())
      print_below(palette_->added("+") + palette_->faint(" added before the searched commits"));
    if (changes.size() > most_changes) {
      print_change(changes.front());
      print_below(palette_->faint("  and " + grouped(changes.size() - 2) + " more that add or remove it"));
      print_change(changes.back());
    } else {
      for (const DatedChange& change : changes) print_change(change);
    }
    if (span.in_head) {
      print_below(palette_->added("= still in HEAD"));
    } else if (span.removed.empty()) {
      print_below(palette_->faint("= not in HEAD, though no searched commit removes it"));
    }
  }

  /// Returns a bar of the time in which the line lived. `cells` must divide the 64 bits of Span::timeline.
  std::string timeline(const git::Span& span, std::size_t cells) const {
    const std::size_t bits = 64 / cells;
    const Color& alive = span.in_head ? palette_->added : palette_->separator;
    std::string bar;
    for (std::size_t cell = 0; cell < cells;) {
      const auto lived = [&] { return (span.timeline >> (cell * bits) & ((1U << bits) - 1)) != 0; };
      const bool is_alive = lived();
      std::string run;
      for (; cell < cells && lived() == is_alive; ++cell)
        run += is_alive ? appearance_->glyph("■", "#") : appearance_->glyph("·", ".");
      const Color& color = is_alive ? alive : palette_->faint;
      color.paint(bar, run);
    }
    return bar;
  }

  /// Prints the bar, the number of commits and the newest location. That is never cut, so that it can be
  /// pasted.
  void print_extent(const git::Span& span) {
    const std::size_t cells = appearance_->terminal() && appearance_->width() >= 120 ? 32 : 16;
    const std::string count = ' ' + counted(span.commits, "commit");
    const std::string name = appearance_->name_of(span.newest_commit);
    const std::string path =
        ':' + appearance_->path(span.path) + " offset " + std::to_string(span.newest.offset);
    const std::string extent = timeline(span, cells) + palette_->faint(count);
    const std::string location = palette_->faint("last " + name + path);
    // The 7 columns are those of ", last ".
    if (cells + count.size() + 7 + name.size() + width_of(path) <= room_) {
      print_below(extent + palette_->faint(", ") + location);
    } else {
      print_below(extent);
      print_below(location);
    }
  }

  const Appearance* appearance_;
  const Palette* palette_;
  Output* output_;
  std::size_t room_;
  bool show_errors_;
};

std::string totals_of(const git::SpanReport& report, std::size_t paths, const Appearance& appearance) {
  const auto in_head = static_cast<std::size_t>(std::ranges::count(report.spans, true, &git::Span::in_head));
  const std::string totals = counted(report.spans.size(), "line") + " in " + counted(paths, "file") + ", " +
                             grouped(in_head) + " still in HEAD; " + counted(report.matches, "match") +
                             " in " + counted(report.commits, "commit") + ".\n";
  const std::string advice = report.truncated ? "--limit left more out. " : "";
  return totals + appearance.palette().faint(advice + "Add --each to list every commit.") + '\n';
}

}  // namespace

void print_span_view(const git::SpanReport& report, std::span<const Surroundings> surroundings,
                     bool show_errors, const Appearance& appearance, Output& output) {
  SpanView view(appearance, output, show_errors);
  std::size_t paths = 0;
  for (std::size_t k = 0; k < report.spans.size(); ++k) {
    const git::Span& span = report.spans[k];
    if (k == 0 || span.path != report.spans[k - 1].path) {
      output.append(appearance.palette().path(appearance.path(span.path)) + '\n');
      ++paths;
    }
    view.print(span, surroundings[k]);
    output.append("\n");
  }
  if (paths > 0) output.append(totals_of(report, paths, appearance));
}

}  // namespace stoa::cli
