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

namespace stoa::cli {
namespace {

/// The line number, its colon and a space.
constexpr std::size_t gutter = 8;
/// A line that was picked to many branches has a commit on each. The first and the last say enough.
constexpr std::size_t most_events = 4;

struct Event {
  std::int64_t time = 0;
  git::CommitId commit{};
  bool added = false;
};

std::size_t indentation_of(std::string_view line) {
  return std::min(line.find_first_not_of(' '), line.size());
}

class SpanView {
 public:
  SpanView(const Appearance& appearance, Output& output, bool show_errors)
      : appearance_(&appearance),
        palette_(&appearance.palette()),
        output_(&output),
        room_(appearance.width() - gutter),
        show_errors_(show_errors) {}

  void print(const git::Span& span, const Surroundings& surroundings) {
    print_text(span.newest, surroundings);
    print_events(span);
    print_extent(span);
    output_->flush_if_due();
  }

 private:
  void print_below(const std::string& text) { output_->append(std::string(gutter, ' ') + text + '\n'); }

  void print_numbered(std::size_t line, std::string_view mark, const std::string& text) {
    output_->append(palette_->line(right_aligned(std::to_string(line), gutter - 2)) +
                    palette_->separator(mark) + ' ' + text + '\n');
  }

  /// The lines lose the indentation that they all have.
  void print_text(const git::Occurrence& occurrence, const Surroundings& surroundings) {
    std::vector<std::string> lines;
    for (const git::TextLine& line : surroundings.before) lines.push_back(appearance_->flat(line.text));
    for (const git::TextLine& line : surroundings.after) lines.push_back(appearance_->flat(line.text));
    const std::string lead =
        appearance_->flat(std::string_view(occurrence.text).substr(0, occurrence.match_begin));
    std::size_t indentation = indentation_of(lead);
    for (const std::string& line : lines) {
      if (indentation_of(line) < line.size()) indentation = std::min(indentation, indentation_of(line));
    }
    const std::size_t own = surroundings.before.size();
    for (std::size_t k = 0; k <= lines.size(); ++k) {
      const std::size_t number = occurrence.line - own + k;
      if (k == own) {
        print_numbered(number, ":", highlighted(lead.substr(indentation), occurrence));
      } else {
        const std::string_view line = lines[k < own ? k : k - 1];
        print_numbered(number, "-", appearance_->cut(line.substr(std::min(indentation, line.size())), room_));
      }
    }
  }

  /// The matching line, cut so that the match stays in sight.
  std::string highlighted(const std::string& lead, const git::Occurrence& occurrence) const {
    const std::string note = show_errors_ ? "  (" + counted(occurrence.errors, "error") + ')' : "";
    const std::string_view text = occurrence.text;
    const std::string rest = appearance_->flat(text.substr(occurrence.match_end));
    std::string match =
        appearance_->flat(text.substr(occurrence.match_begin, occurrence.match_end - occurrence.match_begin));
    std::size_t room = room_ - std::min(room_, note.size());
    const std::size_t kept = width_of(match) + std::min(width_of(rest), room / 6);
    const std::string before = appearance_->cut_start(lead, std::max(room - std::min(room, kept), room / 6));
    room -= width_of(before);
    match = appearance_->cut(match, room);
    return before + palette_->match(match) + appearance_->cut(rest, room - width_of(match)) +
           palette_->faint(note);
  }

  /// Oldest first. Author dates only decide how the two lists interleave.
  std::vector<Event> events_of(const git::Span& span) const {
    const auto dated = [&](std::vector<git::CommitId> commits, bool added) {
      std::ranges::reverse(commits);
      std::vector<Event> events;
      for (const git::CommitId commit : commits) {
        const std::int64_t time = appearance_->index().describe(commit).time;
        events.push_back({events.empty() ? time : std::max(time, events.back().time), commit, added});
      }
      return events;
    };
    std::vector<Event> events = dated(span.added, true);
    const std::vector<Event> removals = dated(span.removed, false);
    events.insert(events.end(), removals.begin(), removals.end());
    if (!events.empty()) std::ranges::stable_sort(events.begin() + 1, events.end(), {}, &Event::time);
    return events;
  }

  void print_events(const git::Span& span) {
    const std::vector<Event> events = events_of(span);
    const std::size_t hidden = events.size() > most_events ? events.size() - 2 : 0;
    if (span.added.empty())
      print_below(palette_->added("+") + palette_->faint(" added before the searched commits"));
    for (std::size_t k = 0; k < events.size(); k += k == 0 ? 1 + hidden : 1) {
      const std::string sign = events[k].added ? palette_->added("+") : palette_->removed("-");
      print_below(sign + ' ' + commit_line(events[k].commit, room_ - 2, *appearance_));
      if (k == 0 && hidden > 0)
        print_below(palette_->faint("  and " + grouped(hidden) + " more that add or remove it"));
    }
    if (span.in_head) {
      print_below(palette_->added("= still in HEAD"));
    } else if (span.removed.empty()) {
      print_below(palette_->faint("= not in HEAD, though no searched commit removes it"));
    }
  }

  std::string timeline(const git::Span& span, std::size_t cells) const {
    const std::size_t bits = 64 / cells;
    const Color& alive = span.in_head ? palette_->added : palette_->separator;
    std::string bar;
    for (std::size_t cell = 0; cell < cells;) {
      const auto lived = [&] { return (span.timeline >> (cell * bits) & ((1U << bits) - 1)) != 0; };
      const bool lit = lived();
      std::string run;
      for (; cell < cells && lived() == lit; ++cell)
        run += lit ? appearance_->glyph("■", "#") : appearance_->glyph("·", ".");
      (lit ? alive : palette_->faint).paint(bar, run);
    }
    return bar;
  }

  /// The location is never cut, so that it can be pasted.
  void print_extent(const git::Span& span) {
    const std::size_t cells = appearance_->terminal() && appearance_->width() >= 120 ? 32 : 16;
    const std::string count = ' ' + counted(span.commits, "commit");
    const std::string name = appearance_->name_of(span.newest_commit);
    const std::string path =
        ':' + appearance_->path(span.path) + " offset " + std::to_string(span.newest.offset);
    const std::string extent = timeline(span, cells) + palette_->faint(count);
    const std::string location = palette_->faint("last " + name + path);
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
