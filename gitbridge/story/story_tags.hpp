// The tags that hold a story's line.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/story/chapter.hpp"
#include "gitbridge/story/story.hpp"

namespace stoa::git {

class StoryTags {
 public:
  /// `tags` have their full names.
  StoryTags(const ScopedSnapshot& scoped, const std::vector<NamedCommit>& tags);

  /// Gives the story those that hold any of its chapters.
  void add_to(Story& story, std::span<const Chapter* const> chapters) const;

 private:
  struct Tag {
    std::uint32_t preorder;
    std::uint32_t rank;
    std::string name;
  };

  static std::vector<Tag> sorted(const ScopedSnapshot& scoped, const std::vector<NamedCommit>& tags);
  std::vector<std::string> names() const;

  std::vector<Tag> tags_;  // They are sorted by preorder number.
  Releases releases_;
};

}  // namespace stoa::git
