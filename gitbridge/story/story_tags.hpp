// The oldest and the newest tag that hold a story's line.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/story/chapter.hpp"

namespace stoa::git {

class StoryTags {
 public:
  /// `tags` have their full names.
  StoryTags(const ScopedSnapshot& scoped, const std::vector<NamedCommit>& tags);

  /// Returns their short names, which are empty if no tag holds any of the chapters.
  std::pair<std::string, std::string> oldest_and_newest(std::span<const Chapter* const> chapters) const;

 private:
  struct Tag {
    std::uint32_t preorder;
    std::uint32_t rank;
    std::string name;
  };

  std::vector<Tag> tags_;  // They are sorted by preorder number.
};

}  // namespace stoa::git
