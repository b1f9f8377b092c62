// The matching lines in the order in which they may begin stories: by the role of their files, and then
// oldest first, which puts an origin before its copies.
//
// The counts alone tell when a path first had a match. So its lines are read only when its turn has come.
#pragma once

#include <deque>
#include <memory>
#include <queue>
#include <tuple>

#include "gitbridge/overview/file_role.hpp"
#include "gitbridge/story/matching_lines.hpp"

namespace stoa::git {

/// For one thread at a time.
class StorySeeds {
 public:
  struct Line {
    LinePlace place;
    std::shared_ptr<const MatchDetails> match;
    std::size_t declaration_rank = 0;
  };

  /// The history and the lines must outlive it.
  StorySeeds(const MatchHistory& history, MatchingLines& lines);

  /// Returns the line that comes after so many others, or null if there is none. It is valid until that line
  /// is dropped. A line may come several times.
  const Line* peek(std::size_t skipped = 0);
  /// Drops the first line, which peek() must have given.
  void drop() { waiting_.pop_front(); }

 private:
  /// A version whose lines may begin stories, or else a path that has not been looked at.
  struct Source {
    FileRole role{};
    std::uint32_t rank = 0;
    bool is_version = false;
    std::string_view name;
    const MatchedPath* path = nullptr;

    bool operator<(const Source& other) const {
      return std::tie(other.role, rank, other.name) < std::tie(role, other.rank, name);
    }
  };

  /// Returns the source that comes next, of which there must be one, and drops it.
  Source take_source();
  void add_versions(const Source& path);
  /// Puts the lines of the next few versions in line, which are all of one commit.
  void take_next_lines();

  const MatchHistory& history_;
  const Selection& selection_;
  MatchingLines& lines_;
  std::priority_queue<Source> unread_paths_;
  std::size_t paths_read_ = 0;
  std::priority_queue<Source> sources_;
  std::deque<Line> waiting_;
};

}  // namespace stoa::git
