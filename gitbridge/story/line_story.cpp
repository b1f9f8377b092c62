#include "gitbridge/story/line_story.hpp"

#include <algorithm>

#include <stoa/error.hpp>

namespace stoa::git {
namespace {

void check_line(const FileLines& file, const std::string& what, std::uint32_t line) {
  if (line > file.size()) {
    throw Error(ErrorCode::usage, what + " has " + std::to_string(file.size()) +
                                      (file.size() == 1 ? " line" : " lines") + ", so there is no line " +
                                      std::to_string(line));
  }
}

std::string_view without_return(std::string_view line) {
  return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
}

}  // namespace

LineStories::LineStories(const ScopedSnapshot& scoped)
    : scoped_(scoped),
      searcher_(scoped.snapshot().segments),
      encodings_(scoped, searcher_, ""),
      finder_(scoped, searcher_, encodings_) {}

std::optional<LinePlace> LineStories::file_in(CommitId commit, const std::string& path) {
  const std::optional<PathId> id = scoped_.snapshot().history.find_path(path);
  const BlobId blob = id ? finder_.steps().blob_in(commit, *id) : no_blob;
  if (blob == no_blob) return std::nullopt;
  if (!reader().can_read(blob)) {
    throw Error(ErrorCode::usage,
                "'" + path + "' was not searched there: it is binary, too large, missing or a submodule");
  }
  return LinePlace{commit, *id, blob};
}

LinePlace LineStories::place_of(CommitId commit, const std::string& path, std::uint32_t line,
                                const std::string& where) {
  std::optional<LinePlace> place = file_in(commit, path);
  if (!place) throw Error(ErrorCode::usage, where + " has no file '" + path + "'");
  check_line(*reader().read(place->blob), "'" + path + "' in " + where, line);
  place->line = line - 1;
  return *place;
}

std::optional<LinePlace> LineStories::place_of_unchanged(CommitId commit, const std::string& path,
                                                         std::string bytes, std::uint32_t line) {
  const FileLines own(Text::of(std::move(bytes)));
  check_line(own, "'" + path + "'", line);
  std::optional<LinePlace> place = commit != no_commit ? file_in(commit, path) : std::nullopt;
  if (!place) return std::nullopt;
  const std::shared_ptr<const FileLines> committed = reader().read(place->blob);
  place->line = diff_lines(own, *committed).to_other[line - 1];
  // git may change line ends as it checks a file out.
  const bool is_same = place->line != LineDiff::none &&
                       without_return(own.line(line - 1)) == without_return(committed->line(place->line));
  return is_same ? place : std::nullopt;
}

Chapter* LineStories::chapter_at(const LinePlace& place) {
  for (Chapter& chapter : chapters_) {
    const auto line = chapter.lines->find(place.blob);
    if (chapter.path == place.path && line != chapter.lines->end() && line->second == place.line &&
        contains(chapter.held, scoped_.graph().preorder(place.commit)))
      return &chapter;
  }
  return &chapters_.emplace_back(finder_.around(place, ChapterFinder::Breadth::own_line));
}

Story LineStories::story_of(const LinePlace& place, const std::vector<NamedCommit>& tags) {
  chapters_.clear();
  return Storyteller(finder_, *this, tags).tell(*chapter_at(place));
}

ShownLine LineStories::birth_of(LinePlace place) {
  for (;;) {
    const Chapter chapter = finder_.around(place, ChapterFinder::Breadth::backwards);
    if (chapter.starts.empty()) throw_damaged("a line has no beginning");
    const LinePlace oldest = chapter.starts.back();
    const std::optional<LinePlace> before = finder_.steps().before(oldest);
    if (!before) {
      return {oldest.commit, std::string(scoped_.snapshot().history.name_of(oldest.path)), oldest.path,
              oldest.blob, show(oldest)};
    }
    place = *before;
  }
}

}  // namespace stoa::git
