#include <algorithm>

#include "cli/commands/asked_file.hpp"
#include "cli/output/records.hpp"
#include "cli/views/story_view.hpp"
#include "gitbridge/outline/definitions.hpp"
#include "gitbridge/overview/ref_names.hpp"
#include "gitbridge/story/former_functions.hpp"
#include "gitbridge/story/line_story.hpp"
#include "gitbridge/story/patch.hpp"

namespace stoa::cli {
namespace {

using Change = git::WorkingFile::Committed::Change;

/// The committed lines whose stories are told.
struct Subjects {
  std::vector<git::LinePlace> places;
  bool are_edited = false;  ///< What was asked about differs from them.
  std::string title;        ///< It names that for messages.
};

/// Returns the committed lines that some of the file's were made from, in the first base that has any.
std::optional<git::LinePlace> committed_range(git::WorkingFile& file, git::Interval lines, bool& is_edited) {
  std::optional<git::LinePlace> range;
  for (std::uint32_t line = lines.begin; line < lines.end; ++line) {
    const std::optional<git::WorkingFile::Committed> committed = file.committed(line);
    is_edited |= !committed || committed->change != Change::none;
    if (!committed || (range && committed->place.commit != range->commit)) continue;
    if (!range) range = committed->place;
    const std::uint32_t end = std::max(range->end(), committed->place.end());
    range->line = std::min(range->line, committed->place.line);
    range->count = end - range->line;
  }
  is_edited |= range && range->count != lines.size();
  return range;
}

const git::Language& language_of(AskedFile& asked) {
  const git::Language* language = git::language_of(asked.path, asked.require().lines());
  if (language != nullptr) return *language;
  throw Error(ErrorCode::usage, "cannot tell where the functions of " + asked.title() +
                                    " are, as its language is not known; name their lines, as in " +
                                    asked.path + ":FIRST,LAST");
}

/// Adds the committed function that one of the file's is or was.
void add_function(const git::Definition& definition, AskedFile& asked, Subjects& subjects) {
  git::WorkingFile& file = asked.require();
  committed_range(file, definition.lines, subjects.are_edited);
  const auto add = [&](git::LinePlace place, const git::Definition& committed) {
    place.line = committed.lines.begin;
    place.count = committed.lines.size();
    subjects.are_edited |= place.count != definition.lines.size();
    subjects.places.push_back(place);
  };
  if (const std::optional<git::WorkingFile::Committed> first = file.committed(definition.lines.begin)) {
    const std::shared_ptr<const git::FileLines> lines = asked.tracker.reader().read(first->place.blob);
    if (const auto committed = git::definition_at(*lines, language_of(asked), first->place.line))
      return add(first->place, *committed);
  }
  for (const git::LinePlace& base : file.bases()) {
    const std::vector<git::Definition> namesakes =
        git::Outline(*asked.tracker.reader().read(base.blob), language_of(asked)).named(definition.name);
    if (namesakes.size() == 1) return add(base, namesakes.front());
  }
}

Subjects functions_named(const std::string& name, AskedFile& asked) {
  Subjects subjects{.title = '\'' + name + "' in " + asked.title()};
  const std::vector<git::Definition> definitions =
      asked.file ? git::Outline(asked.file->lines(), language_of(asked)).named(name)
                 : std::vector<git::Definition>();
  for (const git::Definition& definition : definitions) add_function(definition, asked, subjects);
  if (!definitions.empty()) return subjects;
  std::optional<git::PathId> path = asked.index.snapshot().history.find_path(asked.path);
  if (asked.file && !asked.file->bases().empty()) path = asked.file->bases().front().path;
  if (!path) asked.require();
  if (path && asked.commit != git::no_commit)
    subjects.places = git::former_functions(asked.tracker, *path, name, asked.commit);
  return subjects;
}

Subjects subjects_of(const StoryOptions& options, AskedFile& asked) {
  if (!options.name.empty()) return functions_named(options.name, asked);
  asked.require_lines(options.last_line);
  const std::string line = "line " + std::to_string(options.first_line) + " of " + asked.title();
  Subjects subjects{.title = options.is_range ? "the range from " + line : line};
  if (!options.whole_function) {
    if (const auto range =
            committed_range(*asked.file, {options.first_line - 1, options.last_line}, subjects.are_edited))
      subjects.places.push_back(*range);
    return subjects;
  }
  const git::Outline outline(asked.file->lines(), language_of(asked));
  const git::Definition* definition = outline.around(options.first_line - 1);
  if (definition == nullptr)
    throw Error(ErrorCode::usage, "found no function or type around " + line + "; name the lines, as in " +
                                      asked.path + ":FIRST,LAST");
  subjects.title = '\'' + definition->name + "' in " + asked.title();
  add_function(*definition, asked, subjects);
  return subjects;
}

std::string why_no_story(const StoryOptions& options, const Subjects& subjects, const AskedFile& asked) {
  if (asked.is_behind) return subjects.title + " is not committed, or the index is behind";
  if (subjects.are_edited) return subjects.title + " is not committed, so it has no story yet";
  return "found no function or type '" + options.name + "' in any version of '" + asked.path +
         "'; name its lines, as in " + asked.path + ":FIRST,LAST, or look for it with `git stoa grep -w`";
}

Outcome tell_stories(const StoryOptions& options, AskedFile& asked, Output& output) {
  const Subjects subjects = subjects_of(options, asked);
  if (subjects.places.empty()) tell(why_no_story(options, subjects, asked));
  if (!subjects.places.empty() && subjects.are_edited)
    tell(subjects.title + " has changes that are not committed; this is the story of what it was");
  const bool is_function = options.whole_function || !options.name.empty();
  git::LineStories stories(asked.tracker,
                           is_function        ? git::Telling::function
                           : options.is_range ? git::Telling::range
                                              : git::Telling::line,
                           asked.index.refs(git::tag_prefix));
  Records records(asked.index, output, {.with_bodies = options.why, .repository = asked.submodule});
  const Appearance appearance(options.appearance, asked.index, Appearance::Layout::view);
  if (!options.json) output.page_through(appearance.pager());
  std::uint64_t told = 0;
  for (const git::LinePlace& place : subjects.places) {
    std::optional<git::Story> story = stories.story_of(place);
    if (!story) continue;
    for (git::StoryEvent& event : story->events) {
      if (options.patch) event.patch = git::patch_of(event, asked.tracker.reader());
    }
    if (options.json) {
      records.print_story(*story, {}, {});
    } else {
      output.append((told > 0 ? "\n" : "") +
                    story_view(*story, {}, {.shows_bodies = options.why}, appearance));
    }
    ++told;
  }
  if (options.json) records.print_summary({told, records.commits()});
  return told > 0 && !subjects.are_edited ? Outcome::done : Outcome::nothing_found;
}

}  // namespace

Outcome run_story(const Command& /*command*/, const StoryOptions& options, Output& output) {
  return ask_about_file(options, output,
                        [&](AskedFile& asked) { return tell_stories(options, asked, output); });
}

}  // namespace stoa::cli
