// src/server.c  in HEAD; tags v1.0 to v2.3
//    120: if (needle(x, y)) {
//   added    1a2b3c4d 2019-03-01 An Author: Add the check
//            server.c: if (needle(x)) {
//   edited   5e6f7a8b 2021-07-19 Another: Check both
//   moved    9c0d1e2f 2022-01-05 Another: Move the sources
#include "cli/views/story_view.hpp"

#include <algorithm>
#include <map>

#include "base/strings.hpp"
#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "cli/views/excerpt.hpp"
#include "cli/views/name_list.hpp"
#include "gitbridge/diff/tokens.hpp"
#include "gitbridge/index/commit_context.hpp"

namespace stoa::cli {
namespace {

using git::StoryEvent;
using Kind = StoryEvent::Kind;

constexpr std::size_t story_margin = 11;
/// Messages and patches need the width more.
constexpr std::size_t quoted_margin = 4;
/// A collapsed story shows its first events and its last.
constexpr std::size_t first_events = 2;
constexpr std::size_t last_events = 2;

class StoryView {
 public:
  StoryView(const git::Story& story, const Appearance& appearance)
      : story_(story),
        appearance_(appearance),
        palette_(appearance.palette()),
        room_(appearance.width() - story_margin) {}

  std::string render(const Surroundings& surroundings, StoryLayout layout) && {
    add_heading();
    text_ += numbered_excerpt(story_.latest.text, surroundings, layout.show_errors, appearance_);
    if (layout.collapses) {
      add_collapsed_events();
    } else {
      for (const StoryEvent& event : story_.events) {
        add_event(event);
        if (layout.shows_bodies) add_body(event.commit);
        if (event.patch) add_patch(*event.patch);
      }
    }
    add_equal_lines();
    return std::move(text_);
  }

 private:
  void add_below(const std::string& line) { text_ += std::string(story_margin, ' ') + line + '\n'; }
  void add_note(const std::string& note) { add_below(palette_.faint(appearance_.cut(note, room_))); }
  std::string day(const StoryEvent& event) const {
    return day_of(appearance_.index().describe(event.commit));
  }

  void add_heading() {
    const std::string path =
        appearance_.path(story_.latest.path) +
        (story_.is_of_passage ? ':' + std::to_string(story_.latest.text.line) + ',' +
                                    std::to_string(story_.latest.text.line + story_.latest_lines - 1)
                              : "");
    const std::string standing = story_.in_head ? "in HEAD" : "not in HEAD";
    std::string tags = "; in no tag";
    if (!story_.releases.empty()) {
      tags = story_.first_tag == story_.last_tag ? "; tag " : "; tags ";
      tags += abridged_list(
          names_of(story_.releases, appearance_),
          appearance_.width() - std::min(appearance_.width(), 2 + standing.size() + tags.size()),
          appearance_);
    }
    const bool fits = width_of(path) + 2 + standing.size() + width_of(tags) <= appearance_.width();
    text_ += palette_.path(path) + (fits ? "  " : "\n  ") +
             (story_.in_head ? palette_.added : palette_.removed)(standing) +
             appearance_.cut(tags, appearance_.width() - 2 - standing.size()) + '\n';
  }

  void add_collapsed_events() {
    std::vector<const StoryEvent*> shown;
    const bool has_main_line = std::ranges::any_of(story_.events, &StoryEvent::leads_to_head);
    for (const StoryEvent& event : story_.events) {
      if (event.leads_to_head || !has_main_line) shown.push_back(&event);
    }
    const std::size_t hidden =
        shown.size() > first_events + last_events + 1 ? shown.size() - first_events - last_events : 0;
    for (std::size_t next = 0; next < shown.size(); ++next) {
      if (next == first_events && hidden > 0) {
        add_note(tally_of(std::span(shown).subspan(next, hidden)));
        next += hidden;
      }
      add_event(*shown[next]);
    }
    std::vector<const StoryEvent*> aside;
    for (const StoryEvent& event : story_.events) {
      if (!event.leads_to_head && has_main_line) aside.push_back(&event);
    }
    if (!aside.empty()) add_note("on other branches: " + tally_of(aside));
  }

  /// Returns a summary such as "edited 7 times, moved once, 2012-03-01 to 2019-11-30".
  std::string tally_of(std::span<const StoryEvent* const> events) const {
    std::map<Kind, std::size_t> counts;
    for (const StoryEvent* event : events) ++counts[event->kind];
    std::string tally;
    for (const auto& [kind, count] : counts)
      tally +=
          std::string(git::name_of(kind)) + (count == 1 ? " once, " : ' ' + counted(count, "time") + ", ");
    const std::string first = day(*events.front());
    const std::string last = day(*events.back());
    return tally + first + (first != last ? " to " + last : "");
  }

  void add_event(const StoryEvent& event) {
    // The word "reformatted" is wider than the margin, and takes its room from the commit's line.
    const std::string lead =
        padded(std::string(event.is_copy ? "copied" : git::name_of(event.kind)) + ' ', story_margin - 2);
    const std::size_t room = appearance_.width() - 2 - lead.size();
    const Color& color = event.kind == Kind::added     ? palette_.added
                         : event.kind == Kind::removed ? palette_.removed
                                                       : palette_.separator;
    text_ += "  " + color(lead) + commit_line(event.commit, room, appearance_) + '\n';
    if (!event.leads_to_head && story_.events.front().leads_to_head) add_note("on another branch");
    const bool removes = event.kind == Kind::removed;
    if (event.beyond && !removes)
      add_line("was ", *event.beyond, event.beyond->path != event.line.path, /*with_text=*/true);
    if (!removes) add_change(event);
    if (event.beyond && removes)
      add_line("now ", *event.beyond, event.beyond->path != event.line.path, /*with_text=*/true);
  }

  /// Adds the event's path and text, but only what differs both from the line above and from the heading.
  void add_change(const StoryEvent& event) {
    const git::ShownLine& line = event.line;
    const auto is_new_text = [&](const git::ShownLine& known) {
      return git::key_without_space(known.text.text) != git::key_without_space(line.text.text);
    };
    const bool shows_path = last_ != nullptr ? last_->path != line.path : line.path != story_.latest.path;
    const bool shows_text =
        is_new_text(last_ != nullptr ? *last_ : story_.latest) && is_new_text(story_.latest);
    add_line(shows_path && !shows_text ? (event.kind == Kind::moved ? "to " : "in ") : "", line, shows_path,
             shows_text);
    last_ = &line;
  }

  void add_line(const std::string& label, const git::ShownLine& line, bool with_path, bool with_text) {
    if (!with_path && !with_text) return;
    std::size_t room = room_ - label.size();
    std::string shown = palette_.faint(label);
    if (with_path) {
      const std::string path =
          appearance_.cut_start(appearance_.path(line.path), with_text ? room / 3 : room);
      shown += palette_.path(path) + (with_text ? ": " : "");
      room -= std::min(room, width_of(path) + 2);
    }
    add_below(with_text ? shown + highlighted(line.text, room, appearance_) : shown);
  }

  /// A message is not cut, as the terminal can wrap it.
  void add_body(git::CommitId commit) {
    const std::string body = appearance_.index().context().text_of(commit).body;
    for (std::size_t start = 0; start < body.size();) {
      const std::string_view line = std::string_view(body).substr(start, body.find('\n', start) - start);
      text_ += line.empty() ? "\n"
                            : std::string(quoted_margin, ' ') + appearance_.flat(without_return(line)) + '\n';
      start += line.size() + 1;
    }
    if (!body.empty()) text_ += '\n';
  }

  void add_patch(std::string_view patch) {
    for (const std::string_view line : split(patch)) {
      const std::string shown = appearance_.flat(without_return(line));
      const Color plain;
      const Color& color = line.front() == '+'   ? palette_.added
                           : line.front() == '-' ? palette_.removed
                           : line.front() == '@' ? palette_.separator
                                                 : plain;
      text_ += std::string(quoted_margin, ' ') + color(shown) + '\n';
    }
    if (!patch.empty()) text_ += '\n';
  }

  void add_equal_lines() {
    if (story_.ends_equal_lines) add_note("any further equal lines are left out; --spans lists them");
    if (story_.equal_lines == 0) return;
    add_note(
        "and " + counted(story_.equal_lines, "equal line") + " in " + counted(story_.equal_files, "file") +
        (story_.equal_files_in_head == 0 ? ", none in HEAD"
                                         : ", in " + grouped(story_.equal_files_in_head) + " still in HEAD"));
  }

  const git::Story& story_;
  const Appearance& appearance_;
  const Palette& palette_;
  std::size_t room_;
  const git::ShownLine* last_ = nullptr;
  std::string text_;
};

}  // namespace

std::string story_view(const git::Story& story, const Surroundings& surroundings, StoryLayout layout,
                       const Appearance& appearance) {
  return StoryView(story, appearance).render(surroundings, layout);
}

}  // namespace stoa::cli
