#include "gitbridge/story/storyteller.hpp"

#include <algorithm>
#include <cassert>

#include "base/sorting.hpp"
#include "gitbridge/overview/ref_names.hpp"

namespace stoa::git {

using Kind = StoryEvent::Kind;

Storyteller::Storyteller(ChapterFinder& finder, ChapterSource& source, const std::vector<NamedCommit>& tags)
    : finder_(finder), source_(source), scoped_(finder.scoped()), head_(scoped_.head()) {
  if (head_) head_ancestry_.emplace(scoped_.graph(), *head_);
  for (const NamedCommit& tag : tags) {
    const std::uint32_t preorder = scoped_.graph().preorder(tag.commit);
    const std::uint32_t rank = scoped_.snapshot().state.date_order().rank_at(preorder);
    if (rank != unranked) tags_.push_back({preorder, rank, std::string(short_name(tag.name))});
  }
  std::ranges::sort(tags_, {}, &Tag::preorder);
}

Story Storyteller::tell(Chapter& first) {
  assert(first.story == 0);
  ++stories_;
  story_ = {};
  chapters_.clear();
  shared_.clear();
  join(first);
  for (std::size_t told = 0; told < chapters_.size();) {
    const Chapter& chapter = *chapters_[told];
    ++told;
    for (const LinePlace& place : chapter.starts) add_start(place);
    for (const auto& [commit, place] : chapter.ends) add_end(commit, place);
  }
  if (story_.events.empty()) throw_damaged("a line has no beginning");
  order_events();
  add_last_place_and_tags();
  return std::move(story_);
}

// Returns whether this story has it. Another may, as a judgement can depend on the side that it starts from.
bool Storyteller::join(Chapter& chapter) {
  if (chapter.story == 0) {
    chapter.story = stories_;
    chapters_.push_back(&chapter);
  }
  return chapter.story == stories_;
}

ShownLine Storyteller::shown(const LinePlace& place, Occurrence text) const {
  return {place.commit, std::string(scoped_.snapshot().history.name_of(place.path)), place.path, place.blob,
          std::move(text)};
}

// A snippet of several lines can come and go while its first line stays as it is.
std::optional<ShownLine> Storyteller::beyond(const std::optional<LinePlace>& place,
                                             const ShownLine& line) const {
  if (!place || !finder_.reader().can_read(place->blob)) return std::nullopt;
  ShownLine other = shown(*place, finder_.reader().show(*place));
  return other.text.text != line.text.text ? std::optional(std::move(other)) : std::nullopt;
}

void Storyteller::add_start(const LinePlace& place) {
  const std::optional<SteppedLine> before = finder_.steps().before(place);
  if (Chapter* earlier = before ? source_.chapter_at(*before) : nullptr; earlier != nullptr && join(*earlier))
    return add_step(*before, place, before->is_reworded);
  StoryEvent event{Kind::added, place.commit, shown(place, source_.show(place))};
  event.beyond = beyond(before, event.line);
  story_.events.push_back(std::move(event));
}

void Storyteller::add_end(CommitId commit, const LinePlace& place) {
  const std::optional<SteppedLine> after = finder_.steps().after(place, commit);
  if (Chapter* later = after ? source_.chapter_at(*after) : nullptr) {
    if (!join(*later)) shared_.push_back(later);
    return add_step(place, *after, after->is_reworded);
  }
  StoryEvent event{Kind::removed, commit, shown(place, source_.show(place))};
  event.beyond = beyond(after, event.line);
  story_.events.push_back(std::move(event));
}

void Storyteller::add_step(const LinePlace& from, const LinePlace& to, bool is_reworded) {
  Kind kind = Kind::moved;
  if (from.path == to.path) {
    const bool is_same = !is_reworded || (source_.show(from).text == source_.show(to).text &&
                                          source_.show(to).text.size() < excerpt_bytes);
    kind = is_same ? Kind::reformatted : Kind::edited;
  }
  story_.events.push_back({kind, to.commit, shown(to, source_.show(to))});
}

// A step is met from both of its sides, and counts in place of a birth that only one of them saw.
void Storyteller::order_events() {
  const auto key_of = [&](const StoryEvent& event) {
    const std::uint32_t rank = finder_.lifetimes().covered().rank_of(event.commit, scoped_.graph());
    return std::tuple(~rank, event.kind != Kind::removed, std::string_view(event.line.path),
                      event.line.text.line);
  };
  std::ranges::stable_sort(story_.events, {}, [&](const StoryEvent& event) {
    return std::pair(key_of(event), event.kind == Kind::added);
  });
  erase_repeats(story_.events, key_of);
  for (StoryEvent& event : story_.events)
    event.leads_to_head = head_ancestry_ && head_ancestry_->has(event.commit);
}

void Storyteller::add_last_place_and_tags() {
  const auto last_of_head = std::find_if(story_.events.rbegin(), story_.events.rend(),
                                         [](const StoryEvent& event) { return event.leads_to_head; });
  story_.latest = last_of_head != story_.events.rend() ? last_of_head->line : story_.events.back().line;
  const auto is_older = [](const Tag& one, const Tag& other) {
    return one.rank != other.rank ? one.rank > other.rank : is_earlier_version(one.name, other.name);
  };
  const Tag* first = nullptr;
  const Tag* last = nullptr;
  shared_.insert(shared_.end(), chapters_.begin(), chapters_.end());
  for (const Chapter* chapter : shared_) {
    if (head_ && contains(chapter->held, scoped_.graph().preorder(*head_))) {
      story_.in_head = true;
      const LinePlace place = chapter->place_in(*head_);
      story_.latest = shown(place, source_.show(place));
    }
    for (const Interval preorders : chapter->held) {
      for (auto tag = std::ranges::lower_bound(tags_, preorders.begin, {}, &Tag::preorder);
           tag != tags_.end() && tag->preorder < preorders.end; ++tag) {
        if (first == nullptr || is_older(*tag, *first)) first = &*tag;
        if (last == nullptr || is_older(*last, *tag)) last = &*tag;
      }
    }
  }
  if (first == nullptr || last == nullptr) return;
  story_.first_tag = first->name;
  story_.last_tag = last->name;
}

}  // namespace stoa::git
