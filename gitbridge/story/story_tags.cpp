#include "gitbridge/story/story_tags.hpp"

#include <algorithm>

#include "gitbridge/overview/ref_names.hpp"

namespace stoa::git {

StoryTags::StoryTags(const ScopedSnapshot& scoped, const std::vector<NamedCommit>& tags) {
  for (const NamedCommit& tag : tags) {
    const std::uint32_t preorder = scoped.graph().preorder(tag.commit);
    const std::uint32_t rank = scoped.snapshot().state.date_order().rank_at(preorder);
    if (rank != unranked) tags_.push_back({preorder, rank, std::string(short_name(tag.name))});
  }
  std::ranges::sort(tags_, {}, &Tag::preorder);
}

std::pair<std::string, std::string> StoryTags::oldest_and_newest(
    std::span<const Chapter* const> chapters) const {
  const auto is_older = [](const Tag& one, const Tag& other) {
    return one.rank != other.rank ? one.rank > other.rank : is_earlier_version(one.name, other.name);
  };
  const Tag* first = nullptr;
  const Tag* last = nullptr;
  for (const Chapter* chapter : chapters) {
    for (const Interval preorders : chapter->held) {
      for (auto tag = std::ranges::lower_bound(tags_, preorders.begin, {}, &Tag::preorder);
           tag != tags_.end() && tag->preorder < preorders.end; ++tag) {
        if (first == nullptr || is_older(*tag, *first)) first = &*tag;
        if (last == nullptr || is_older(*last, *tag)) last = &*tag;
      }
    }
  }
  if (first == nullptr || last == nullptr) return {};
  return {first->name, last->name};
}

}  // namespace stoa::git
