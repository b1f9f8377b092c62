// The stories of all matching lines, one at a time, so that the first screen need not wait for the last.
//
// They come by the role of their files, and then oldest first, which puts an origin before its copies. That
// takes no joining: the oldest line that no story has yet begins the next one.
#pragma once

#include <optional>
#include <queue>
#include <set>
#include <vector>

#include "gitbridge/overview/file_role.hpp"
#include "gitbridge/story/matching_lines.hpp"

namespace stoa::git {

/// For one thread.
class StoryFinder {
 public:
  /// The history must outlive it. With `counts_equal_lines`, a text that many lines have gets one story,
  /// which counts them.
  StoryFinder(const MatchHistory& history, const std::vector<NamedCommit>& tags, bool counts_equal_lines);

  /// Returns whether a line of a selected commit is in no story yet.
  bool has_next();
  /// Returns the next story. has_next() must have said that there is one.
  Story next();

 private:
  /// A version whose lines may begin stories, or else a path that has not been looked at.
  struct Seed {
    FileRole role{};
    std::uint32_t rank = 0;
    bool is_version = false;
    std::string_view name;
    const MatchedPath* path = nullptr;

    bool operator<(const Seed& other) const {
      return std::tie(other.role, rank, other.name) < std::tie(role, other.rank, name);
    }
  };
  struct EqualLine {
    std::uint64_t text;  // Without white space.
    PathId path;
    std::uint64_t key;
  };

  struct Line {
    LinePlace place;
    std::shared_ptr<const MatchDetails> match;
  };

  void add_versions(const Seed& path);
  void take_next_lines();
  void list_equal_lines();
  void count_equal_lines(Story& story);

  const MatchHistory& history_;
  const Selection& selection_;
  MatchingLines lines_;
  Storyteller teller_;
  std::priority_queue<Seed> seeds_;
  std::vector<Line> waiting_;  // Of some versions of one commit, the next one last.
  Chapter* due_ = nullptr;
  std::vector<EqualLine> equal_lines_;  // By text. There are none unless equal lines are counted.
  std::set<std::uint64_t> counted_texts_;
};

}  // namespace stoa::git
