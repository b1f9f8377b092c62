#include "gitbridge/story/story_tags.hpp"

#include <algorithm>

#include "gitbridge/overview/ref_names.hpp"

namespace stoa::git {

StoryTags::StoryTags(const ScopedSnapshot& scoped, const std::vector<NamedCommit>& tags)
    : tags_(sorted(scoped, tags)), releases_(names()) {}

std::vector<StoryTags::Tag> StoryTags::sorted(const ScopedSnapshot& scoped,
                                              const std::vector<NamedCommit>& tags) {
  std::vector<Tag> all;
  for (const NamedCommit& tag : tags) {
    const std::uint32_t preorder = scoped.graph().preorder(tag.commit);
    const std::uint32_t rank = scoped.snapshot().state.date_order().rank_at(preorder);
    if (rank != unranked) all.push_back({preorder, rank, std::string(short_name(tag.name))});
  }
  std::ranges::sort(all, {}, &Tag::preorder);
  return all;
}

std::vector<std::string> StoryTags::names() const {
  std::vector<std::string> all;
  all.reserve(tags_.size());
  for (const Tag& tag : tags_) all.push_back(tag.name);
  return all;
}

void StoryTags::add_to(Story& story, std::span<const Chapter* const> chapters) const {
  std::vector<std::uint32_t> held;
  const auto is_older = [](const Tag& one, const Tag& other) {
    return one.rank != other.rank ? one.rank > other.rank : is_earlier_version(one.name, other.name);
  };
  const Tag* first = nullptr;
  const Tag* last = nullptr;
  for (const Chapter* chapter : chapters) {
    for (const Interval preorders : chapter->held) {
      for (auto tag = std::ranges::lower_bound(tags_, preorders.begin, {}, &Tag::preorder);
           tag != tags_.end() && tag->preorder < preorders.end; ++tag) {
        held.push_back(static_cast<std::uint32_t>(tag - tags_.begin()));
        if (first == nullptr || is_older(*tag, *first)) first = &*tag;
        if (last == nullptr || is_older(*last, *tag)) last = &*tag;
      }
    }
  }
  if (first == nullptr || last == nullptr) return;
  story.first_tag = first->name;
  story.last_tag = last->name;
  story.releases = releases_.ranges_of(held);
}

}  // namespace stoa::git
