#include "gitbridge/story/follower.hpp"

#include <algorithm>
#include <unordered_map>

namespace stoa::git {

Chapter* Follower::Chapters::find(std::uint32_t stand, std::uint32_t line) const {
  if (stand >= by_stand_.size()) return nullptr;
  const auto found = std::ranges::lower_bound(by_stand_[stand], line, {}, &Entry::first);
  return found != by_stand_[stand].end() && found->first == line ? found->second : nullptr;
}

void Follower::Chapters::add(std::uint32_t stand, std::uint32_t line, Chapter& chapter) {
  by_stand_.resize(std::max<std::size_t>(by_stand_.size(), stand + 1));
  std::vector<Entry>& entries = by_stand_[stand];
  entries.emplace(std::ranges::upper_bound(entries, line, {}, &Entry::first), line, &chapter);
}

LinePlace Follower::place_of(const Lines& lines, CommitId commit, const LinePlace& like) {
  const LinePlace place{commit, like.path, lines_.stands()[like.path].blob_of(lines.stand),
                        lines.passage.line, like.count};
  // Whoever reads these lines need not read the whole file to find them.
  lines_.reader().read(place.blob)->add_window(place.line, lines.passage.begin, {});
  return place;
}

std::optional<Follower::Lines> Follower::kept_from(const Lines& lines, const LinePlace& like) {
  Stands& stands = lines_.stands()[like.path];
  if (const std::optional<Lines> carried = stands.carry_back(lines)) return carried;
  for (const SteppedLine& earlier : steps_.before(place_of(lines, stands.commit_of(lines.stand), like))) {
    if (earlier.is_unchanged) return Lines{stands.stand_of(earlier.commit), steps_.passage_of(earlier)};
  }
  return std::nullopt;
}

/// The stands that have the lines of one chapter. A stand is taken in only from the one that kept_from()
/// names, so no two chapters have the same lines.
class Follower::Flood {
 public:
  Flood(Follower& follower, const LinePlace& like)
      : follower_(follower),
        scoped_(follower.scoped_),
        like_(like),
        stands_(follower.lines_.stands()[like.path]) {}

  Chapter run(const Lines& first) {
    Chapter chapter{follower_.place_of(first, stands_.commit_of(first.stand), like_)};
    const PlaceIn place_in = [&](CommitId commit) {
      const auto held = passages_.find(stands_.stand_of(commit));
      if (held == passages_.end()) throw_damaged("a file's changes do not add up");
      return follower_.place_of({held->first, held->second}, commit, like_);
    };
    take(first);
    for (std::size_t next = 0; next < held_.size();) {
      for (; next < held_.size(); ++next) spread_from({held_[next], passages_.at(held_[next])});
      Presence presence =
          stands_.presence_of(held_, [&](std::uint32_t stand) { return passages_.contains(stand); });
      chapter.ends = ends_of(presence, place_in, follower_.lifetimes_, follower_.blind_spots_, scoped_);
      chapter.held = std::move(presence.held);
      for (const auto& [remover, last] : chapter.ends) {
        if (scoped_.graph().parents(remover).size() > 1) compare(last, remover);
      }
    }
    if (const std::optional<CommitId> head = scoped_.head();
        head && passages_.contains(stands_.stand_of(*head)))
      chapter.in_head = place_in(*head);
    return chapter;
  }

  const std::unordered_map<std::uint32_t, Passage>& passages() const { return passages_; }

 private:
  void take(const Lines& lines) {
    if (passages_.try_emplace(lines.stand, lines.passage).second) held_.push_back(lines.stand);
  }

  bool has(const std::optional<Lines>& lines) const {
    const auto held = lines ? passages_.find(lines->stand) : passages_.end();
    return held != passages_.end() && held->second.line == lines->passage.line;
  }

  void spread_from(const Lines& lines) {
    for (const std::uint32_t later : stands_.after(lines.stand)) {
      const std::vector<Stands::Source>& sources = stands_.sources_of(later);
      const auto source = std::ranges::find(sources, lines.stand, &Stands::Source::stand);
      if (source == sources.end() || passages_.contains(later)) continue;
      if (const std::optional<Passage> passage = source->parts.carry(old_side, lines.passage)) {
        if (source == sources.begin() || has(stands_.carry_back({later, *passage}))) take({later, *passage});
      } else if (scoped_.graph().parents(stands_.commit_of(later)).size() == 1) {
        compare(follower_.place_of(lines, source->parent, like_), stands_.commit_of(later));
      }
    }
  }

  /// Takes in a child if comparing it shows that it keeps the lines.
  void compare(const LinePlace& place, CommitId child) {
    const std::uint32_t stand = stands_.stand_of(child);
    if (stand == Stands::none || stands_.commit_of(stand) != child) return;
    for (const SteppedLine& later : follower_.steps_.after(place, child)) {
      if (!later.is_unchanged) continue;
      const Lines lines{stand, follower_.steps_.passage_of(later)};
      if (has(follower_.kept_from(lines, like_))) take(lines);
    }
  }

  Follower& follower_;
  const ScopedSnapshot& scoped_;
  LinePlace like_;
  Stands& stands_;
  std::vector<std::uint32_t> held_;
  std::unordered_map<std::uint32_t, Passage> passages_;
};

Chapter& Follower::chapter_at(const LinePlace& place, std::optional<Offset> position) {
  Chapters& known = known_[{place.path, place.count}];
  const std::uint32_t stand = lines_.stands()[place.path].stand_of(place.commit);
  if (stand == Stands::none) throw_damaged("a file's changes do not add up");
  if (Chapter* found = known.find(stand, place.line)) return *found;
  if (position) lines_.reader().read(place.blob)->look_around(*position);
  std::vector<Lines> way = {{stand, steps_.passage_of(place)}};
  while (const std::optional<Lines> earlier = kept_from(way.back(), place)) {
    if (known.find(earlier->stand, earlier->passage.line) != nullptr) break;
    way.push_back(*earlier);
  }
  // As a rule the first flood takes in the whole way. Where it does not, a chapter starts without an event.
  for (auto lines = way.rbegin(); lines != way.rend(); ++lines) {
    if (known.find(lines->stand, lines->passage.line) != nullptr) continue;
    Flood flood(*this, place);
    Chapter& chapter = chapters_.emplace_back(flood.run(*lines));
    for (const auto& [held, passage] : flood.passages()) known.add(held, passage.line, chapter);
  }
  return *known.find(stand, place.line);
}

}  // namespace stoa::git
