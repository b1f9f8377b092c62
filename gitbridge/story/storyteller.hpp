// Joins chapters into a story: from one, through the commits that start and end it, to all that those lead
// to.
#pragma once

#include <vector>

#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/story/chapter.hpp"
#include "gitbridge/story/story.hpp"

namespace stoa::git {

/// The lines that stories are told of.
class ChapterSource {
 public:
  virtual ~ChapterSource() = default;
  /// Returns a line's chapter, or null if it is not among them. Chapters live as long as this.
  virtual Chapter* chapter_at(const LinePlace& place) = 0;
  /// Returns a line as it is to be shown. It must have a chapter.
  virtual Occurrence show(const LinePlace& place) = 0;
};

/// For one thread. The finder and the source must outlive it.
class Storyteller {
 public:
  /// `tags` have their full names.
  Storyteller(ChapterFinder& finder, ChapterSource& source, const std::vector<NamedCommit>& tags);

  /// Returns the story of a chapter, which no story may have yet.
  Story tell(Chapter& first);

 private:
  struct Tag {
    std::uint32_t preorder;
    std::uint32_t rank;
    std::string name;
  };

  bool join(Chapter& chapter);
  void add_start(const LinePlace& place);
  void add_end(CommitId commit, const LinePlace& place);
  void add_step(const LinePlace& from, const LinePlace& to, bool is_reworded);
  void order_events();
  void add_last_place_and_tags();
  ShownLine shown(const LinePlace& place, Occurrence text) const;
  std::optional<ShownLine> beyond(const std::optional<LinePlace>& place, const ShownLine& line) const;

  ChapterFinder& finder_;
  ChapterSource& source_;
  const ScopedSnapshot& scoped_;
  std::optional<CommitId> head_;
  std::vector<Tag> tags_;  // By preorder number.
  std::optional<Ancestry> head_ancestry_;
  std::size_t stories_ = 0;
  Story story_;
  std::vector<Chapter*> chapters_;
  std::vector<const Chapter*> shared_;  // Where its line goes on in another story.
};

}  // namespace stoa::git
