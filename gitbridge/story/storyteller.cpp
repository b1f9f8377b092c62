#include "gitbridge/story/storyteller.hpp"

#include <algorithm>
#include <cassert>

#include "base/sorting.hpp"
#include "gitbridge/story/step_kind.hpp"

namespace stoa::git {

using Kind = StoryEvent::Kind;
using Way = SteppedLine::Way;

Storyteller::Storyteller(const Setting& setting, Telling telling, const std::vector<NamedCommit>& tags)
    : scoped_(setting.scoped),
      lifetimes_(setting.lifetimes),
      reader_(setting.reader),
      steps_(setting.steps),
      source_(setting.source),
      telling_(telling),
      tags_(scoped_, tags) {
  if (const std::optional<CommitId> head = scoped_.head()) head_ancestry_.emplace(scoped_.graph(), *head);
}

Story Storyteller::tell(Chapter& first) {
  assert(first.story == 0);
  ++stories_;
  draft_ = {.may_overlap = telling_ == Telling::range};
  draft_.story.is_of_passage = telling_ == Telling::function || telling_ == Telling::range;
  take(first);
  queue_start(first);
  follow_ends();
  draft_.may_overlap = false;
  for (std::size_t next = 0;; ++next) {
    while (!draft_.starts.empty() || !draft_.ends.empty()) {
      // The whole past comes before what became of it, which may be another line's.
      for (; !draft_.starts.empty(); draft_.starts.pop_front()) follow_start(*draft_.starts.front());
      follow_ends();
    }
    if (next == draft_.chapters.size()) break;
    take_twins_of(*draft_.chapters[next]);
  }
  if (draft_.story.events.empty()) throw_damaged("a line has no beginning");
  order_events();
  add_last_place();
  tags_.add_to(draft_.story, draft_.chapters);
  return std::move(draft_.story);
}

bool Storyteller::is_free(const Chapter& chapter) const {
  return chapter.story == 0 &&
         (draft_.may_overlap || std::ranges::none_of(chapter.held, [&](Interval preorders) {
            const auto held = draft_.held.upper_bound(preorders.begin);
            return held != draft_.held.end() && held->second < preorders.end;
          }));
}

void Storyteller::queue_ends(const Chapter& chapter, CommitId commit, bool are_later) {
  for (const Chapter::End& end : chapter.ends) {
    if (Ancestry(scoped_.graph(), end.remover).has(commit) == are_later)
      draft_.ends.emplace_back(&chapter, &end);
  }
}

void Storyteller::take(Chapter& chapter, std::optional<CommitId> entered_at) {
  chapter.story = stories_;
  draft_.chapters.push_back(&chapter);
  for (const Interval preorders : chapter.held) draft_.held.emplace(preorders.end, preorders.begin);
  if (entered_at) {
    draft_.entered_at.emplace(&chapter, *entered_at);
    return queue_ends(chapter, *entered_at, /*are_later=*/true);
  }
  for (const Chapter::End& end : chapter.ends) draft_.ends.emplace_back(&chapter, &end);
}

void Storyteller::take_whole(const Chapter& chapter) {
  const auto entered = draft_.entered_at.find(&chapter);
  if (entered == draft_.entered_at.end()) return;
  queue_ends(chapter, entered->second, /*are_later=*/false);
  draft_.entered_at.erase(entered);
}

void Storyteller::queue_start(const Chapter& chapter) {
  if (!draft_.entered_at.contains(&chapter) && draft_.queued.insert(&chapter).second)
    draft_.starts.push_back(&chapter);
}

bool Storyteller::has_free_past(const Chapter& chapter) {
  for (SteppedLine& place : steps_.before(chapter.start)) {
    const Chapter* earlier = source_.chapter_at(place);
    if (earlier != nullptr && !has(*earlier)) return is_free(*earlier) && has_free_past(*earlier);
  }
  return true;
}

void Storyteller::take_twins_of(const Chapter& chapter) {
  const std::span<Chapter> twins = source_.twins_of(chapter);
  if (twins.size() < 2 || !draft_.seen_twins.insert(twins.data()).second) return;
  for (Chapter& twin : twins) {
    // One that starts outside the scope has no events, but HEAD or a tag may hold it.
    const bool is_told = lifetimes_.covers(twin.start.commit);
    if (!is_free(twin) || (is_told && !has_free_past(twin))) continue;
    take(twin);
    if (is_told) queue_start(twin);
  }
}

bool Storyteller::comes_from(const Chapter& later, const Chapter& earlier) {
  std::vector<SteppedLine> places = steps_.before(later.start);
  return std::ranges::any_of(places,
                             [&](SteppedLine& place) { return source_.chapter_at(place) == &earlier; });
}

void Storyteller::follow_ends() {
  for (; !draft_.ends.empty(); draft_.ends.pop_front()) {
    const auto [chapter, end] = draft_.ends.front();
    std::vector<SteppedLine> places = steps_.after(end->last, end->remover);
    bool goes_on = false;
    for (SteppedLine& place : places) goes_on |= follow_step(*chapter, *end, place);
    if (goes_on) continue;
    // A line that has no chapter has lost the snippet. One that has belongs to another story.
    const bool shows_rest =
        !places.empty() && (places.front().pieces > 0 || source_.chapter_at(places.front()) == nullptr);
    add_event(Kind::removed, end->remover, end->last,
              shows_rest ? std::optional<LinePlace>(places.front()) : std::nullopt);
    follow_returns(*chapter, *end);
  }
}

// Returns whether the line goes on.
bool Storyteller::follow_step(const Chapter& chapter, const Chapter::End& end, SteppedLine& place) {
  Chapter* later = source_.chapter_at(place);
  if (later == nullptr) return false;
  // The step back has the last word on where a line comes from. But in a merge, and where a formatter joins
  // lines, several can become one.
  const bool is_own = later->start.commit == end.remover && comes_from(*later, chapter);
  const bool is_merge = scoped_.graph().parents(end.remover).size() > 1;
  const bool is_joined = telling_ == Telling::range || (place.pieces > 0 && telling_ == Telling::line);
  if (!is_own && !is_merge && !is_joined) return false;
  // Only a search must tell of every line. Otherwise a story has no past but that of the line that was asked.
  const bool has_own_past = is_own || telling_ == Telling::matches;
  if (is_free(*later)) take(*later, has_own_past ? std::nullopt : std::optional(end.remover));
  if (!has(*later)) return true;
  if (is_own) take_whole(*later);
  queue_start(*later);
  if (!is_own && !place.is_unchanged &&
      (!is_merge || telling_ == Telling::matches || telling_ == Telling::line)) {
    SteppedLine from = place;
    static_cast<LinePlace&>(from) = end.last;
    add_step(from, place, /*is_copy=*/false);
  }
  return true;
}

void Storyteller::follow_returns(const Chapter& chapter, const Chapter::End& end) {
  for (const LinePlace& place : steps_.returns_after(end.last, end.remover)) {
    SteppedLine stepped{place};
    Chapter* later = lifetimes_.covers(place.commit) ? source_.chapter_at(stepped) : nullptr;
    if (later == nullptr || !is_free(*later) || !comes_from(*later, chapter)) continue;
    take(*later);
    queue_start(*later);
  }
}

bool Storyteller::is_copy(const SteppedLine& from, const LinePlace& to) {
  if (from.way != Way::direct) return from.way == Way::copied;
  if (from.path == to.path || telling_ == Telling::range || scoped_.graph().parents(to.commit).size() > 1)
    return false;
  const std::vector<SteppedLine> later = steps_.after(from, to.commit);
  return !later.empty() && (later.front().path != to.path || later.front().line != to.line);
}

void Storyteller::follow_start(const Chapter& chapter) {
  const LinePlace& start = chapter.start;
  const std::size_t known_events = draft_.story.events.size();
  std::vector<SteppedLine> places = steps_.before(start);
  std::vector<SteppedLine> told;
  for (SteppedLine& place : places) {
    Chapter* earlier = source_.chapter_at(place);
    if (earlier == nullptr) continue;
    const bool copies = is_copy(place, start);
    if (has(chapter) && !copies && is_free(*earlier)) take(*earlier);
    take_whole(*earlier);
    queue_start(*earlier);
    if (told.empty() && place.way == Way::returned) add_event(Kind::added, start.commit, start);
    if (told.empty() && place.way != Way::returned && is_event(start, places)) add_step(place, start, copies);
    told.push_back(place);
  }
  if (told.empty())
    add_event(Kind::added, start.commit, start,
              places.empty() ? std::nullopt : std::optional<LinePlace>(places.front()));
  for (StoryEvent& event : std::span(draft_.story.events).subspan(known_events))
    event.is_shared = !has(chapter);
}

// A merge that only puts together what its parents did to a function is none.
bool Storyteller::is_event(const LinePlace& start, std::span<const SteppedLine> earlier) const {
  if (std::ranges::any_of(earlier, &SteppedLine::is_unchanged)) return false;
  const bool has_several_parents = std::ranges::any_of(
      earlier, [&](const SteppedLine& one) { return one.commit != earlier.front().commit; });
  return !has_several_parents || has_own_lines(start, earlier, reader_);
}

ShownLine Storyteller::shown(const LinePlace& place, Occurrence text) const {
  return {place.commit, std::string(scoped_.snapshot().history.name_of(place.path)), place.path, place.blob,
          std::move(text)};
}

void Storyteller::add_event(Kind kind, CommitId commit, const LinePlace& place,
                            const std::optional<LinePlace>& beyond) {
  StoryEvent& event = draft_.story.events.emplace_back(
      StoryEvent{.kind = kind, .commit = commit, .line = shown(place, source_.show(place)), .place = place});
  if (!beyond || !reader_.can_read(beyond->blob)) return;
  // A snippet of several lines can come and go while its first line stays as it is.
  ShownLine other = shown(*beyond, reader_.show(*beyond));
  if (other.text.text != event.line.text.text) event.beyond = std::move(other);
}

void Storyteller::add_step(const SteppedLine& from, const LinePlace& to, bool is_copy) {
  Kind kind = Kind::moved;
  if (from.path == to.path && from.count == 1 && to.count == 1) {
    // Another encoding makes other bytes of the same text.
    const bool is_same =
        !from.is_reworded || from.pieces > 0 ||
        (source_.show(from).text == source_.show(to).text && source_.show(to).text.size() < excerpt_bytes);
    kind = is_same ? Kind::reformatted : Kind::edited;
  } else if (from.path == to.path) {
    kind = have_same_words(from, to, reader_) ? Kind::reformatted : Kind::edited;
  }
  add_event(kind, to.commit, to);
  draft_.story.events.back().is_copy = is_copy;
  draft_.story.events.back().earlier = from;
}

// The parts of a range have one event in each commit and file.
void Storyteller::order_events() {
  const auto key_of = [&](const StoryEvent& event) {
    return std::tuple(~lifetimes_.covered().rank_of(event.commit, scoped_.graph()),
                      event.kind != Kind::removed, std::string_view(event.line.path),
                      telling_ == Telling::range ? 0 : event.place.line);
  };
  std::vector<StoryEvent>& events = draft_.story.events;
  std::ranges::stable_sort(events, {}, [&](const StoryEvent& event) {
    return std::pair(key_of(event), event.kind == Kind::added);
  });
  erase_repeats(events, key_of);
  for (StoryEvent& event : events) event.leads_to_head = head_ancestry_ && head_ancestry_->has(event.commit);
}

void Storyteller::add_last_place() {
  Story& story = draft_.story;
  for (const Chapter* chapter : draft_.chapters) {
    if (!chapter->in_head) continue;
    story.in_head = true;
    story.latest = shown(*chapter->in_head, source_.show(*chapter->in_head));
    story.latest_lines = chapter->in_head->count;
    return;
  }
  // Its own events count before those that it shares, and those in HEAD's history before others.
  const auto last = std::max_element(story.events.rbegin(), story.events.rend(),
                                     [](const StoryEvent& one, const StoryEvent& other) {
                                       return std::pair(!one.is_shared, one.leads_to_head) <
                                              std::pair(!other.is_shared, other.leads_to_head);
                                     });
  story.latest = last->line;
  story.latest_lines = last->place.count;
}

}  // namespace stoa::git
