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
    : scoped_(scoped), searcher_(scoped.snapshot().segments), encodings_(scoped, searcher_, "") {}

std::optional<LinePlace> LineStories::file_in(CommitId commit, const std::string& path) {
  const std::optional<PathId> id = scoped_.snapshot().history.find_path(path);
  const BlobId blob = id ? steps_.stands()[*id].blob_in(commit) : no_blob;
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
  const auto own = std::make_shared<const FileLines>(Text::of(std::move(bytes)));
  check_line(*own, "'" + path + "'", line);
  std::optional<LinePlace> place = commit != no_commit ? file_in(commit, path) : std::nullopt;
  if (!place) return std::nullopt;
  const std::shared_ptr<const FileLines> committed = reader().read(place->blob);
  const std::optional<std::uint32_t> partner =
      FilePair({place->path, place->blob, committed}, {place->path, no_blob, own}, {})
          .partner(new_side, line - 1);
  // git may change line ends as it checks a file out.
  if (!partner || without_return(own->line(line - 1)) != without_return(committed->line(*partner)))
    return std::nullopt;
  place->line = *partner;
  return place;
}

Story LineStories::story_of(const LinePlace& place, const std::vector<NamedCommit>& tags) {
  return Storyteller({scoped_, lifetimes_, reader_, steps_, *this}, Telling::line, tags)
      .tell(follower_.chapter_at(place));
}

ShownLine LineStories::birth_of(LinePlace place) {
  for (;;) {
    const LinePlace start = follower_.chapter_at(place).start;
    const std::vector<SteppedLine> before = steps_.before(start);
    if (before.empty())
      return {start.commit, std::string(scoped_.snapshot().history.name_of(start.path)), start.path,
              start.blob, show(start)};
    place = before.front();
  }
}

}  // namespace stoa::git
