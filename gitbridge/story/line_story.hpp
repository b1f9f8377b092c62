// The story of one given line, and the births of many.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gitbridge/story/follower.hpp"
#include "gitbridge/story/storyteller.hpp"

namespace stoa::git {

/// For one thread. The scope must outlive it, and hold the commits that it is asked about.
class LineStories : private ChapterSource {
 public:
  explicit LineStories(const ScopedSnapshot& scoped);

  /// `line` counts from 1. Throws Error (usage) if the commit lacks it, or its file was not searched. `where`
  /// names the commit for that.
  LinePlace place_of(CommitId commit, const std::string& path, std::uint32_t line, const std::string& where);
  /// The same for a line of other bytes, which take the place of the commit's file. Nothing if the commit
  /// lacks the line, or has it with another text.
  std::optional<LinePlace> place_of_unchanged(CommitId commit, const std::string& path, std::string bytes,
                                              std::uint32_t line);

  Story story_of(const LinePlace& place, const std::vector<NamedCommit>& tags);
  ShownLine birth_of(LinePlace place);
  FileReader& reader() { return reader_; }

 private:
  std::optional<LinePlace> file_in(CommitId commit, const std::string& path);
  Chapter* chapter_at(SteppedLine& place) override { return &follower_.chapter_at(place); }
  Occurrence show(const LinePlace& place) override { return reader_.show(place); }

  const ScopedSnapshot& scoped_;
  Searcher searcher_;
  EncodingMap encodings_;
  FileReader reader_{scoped_.snapshot(), searcher_, encodings_};
  LineSteps steps_{scoped_, reader_};
  Lifetimes lifetimes_{scoped_};
  Follower follower_{steps_, steps_, lifetimes_};
};

}  // namespace stoa::git
