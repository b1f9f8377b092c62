#include "gitbridge/story/story_finder.hpp"

#include <algorithm>
#include <cassert>

#include "base/sorting.hpp"
#include "base/workers.hpp"

namespace stoa::git {
namespace {

/// With fewer other lines of the same text, each has its own story. One line counts at each of its paths.
constexpr std::uint64_t fewest_counted = 7;

}  // namespace

StoryFinder::StoryFinder(const MatchHistory& history, const std::vector<NamedCommit>& tags,
                         bool counts_equal_lines)
    : history_(history),
      selection_(history.scoped.selection()),
      lines_(history),
      teller_(lines_.finder(), lines_, tags) {
  std::vector<Seed> seeds(history.paths.size());
  share_out(seeds.size(), history.census.useful_threads(), [&](unsigned, std::size_t next) {
    const MatchedPath& path = history.paths[next];
    const std::string_view name = history.scoped.snapshot().history.name_of(path.path());
    const std::uint32_t rank = selection_.oldest(holders_at(path, history.scoped.graph())).value_or(unranked);
    seeds[next] = {.role = role_of(name), .rank = rank, .name = name, .path = &path};
  });
  std::erase_if(seeds, [](const Seed& seed) { return seed.rank == unranked; });
  seeds_ = std::priority_queue<Seed>({}, std::move(seeds));
  if (counts_equal_lines) list_equal_lines();
}

// Each line has its oldest selected version. Equal lines may come with any change, or take each other's
// place.
void StoryFinder::add_versions(const Seed& path) {
  std::vector<std::uint32_t> ranks;
  const auto add_ranks = [&](const PathLine& line) {
    ranks.push_back(selection_.oldest(line.presence.held).value_or(unranked));
    if (line.most < 2) return;
    for (const CommitId commit : line.presence.changes) ranks.push_back(selection_.rank_of(commit));
    ranks.push_back(selection_.newest(line.presence.held));
  };
  if (history_.search.admits_all()) {
    for (const auto& [key, line] : lines_.lines_at(path.path->path())) add_ranks(line);
  } else {
    // A story covers the whole life of its line, but only a version that is admitted may begin one.
    for (const PathLine& line : lines_at(*path.path, history_.scoped, MatchingLines::tally)) add_ranks(line);
  }
  sort_distinct(ranks);
  for (const std::uint32_t rank : ranks) {
    if (rank != unranked)
      seeds_.push(
          {.role = path.role, .rank = rank, .is_version = true, .name = path.name, .path = path.path});
  }
}

void StoryFinder::take_next_lines() {
  const Seed first = seeds_.top();
  for (std::size_t files = 0; files < compared_files && !seeds_.empty() && seeds_.top().role == first.role &&
                              seeds_.top().rank == first.rank;) {
    const Seed seed = seeds_.top();
    seeds_.pop();
    if (!seed.is_version) {
      add_versions(seed);
      continue;
    }
    ++files;
    LinePlace place{selection_.commit(seed.rank), seed.path->path()};
    const std::shared_ptr<const Occurrences> hits = lines_.hits_in(place);
    if (hits->empty() || !history_.search.admits(place.blob)) continue;
    for (const Occurrence& hit : *hits)
      waiting_.push_back({{place.commit, place.path, place.blob, hit.line - 1}, hit.details});
  }
  std::ranges::stable_sort(waiting_, {}, [](const Line& line) { return declaration_rank_of(*line.match); });
  std::ranges::reverse(waiting_);
}

bool StoryFinder::has_next() {
  while (due_ == nullptr) {
    if (waiting_.empty()) {
      if (seeds_.empty()) return false;
      take_next_lines();
      continue;
    }
    const Line line = std::move(waiting_.back());
    waiting_.pop_back();
    if (!counted_texts_.empty() && counted_texts_.contains(key_without_space(line.match->excerpt))) continue;
    Chapter* chapter = lines_.chapter_at(line.place);
    if (chapter != nullptr && chapter->story == 0) due_ = chapter;
  }
  return true;
}

Story StoryFinder::next() {
  [[maybe_unused]] const bool has_one = has_next();
  assert(has_one);
  Story story = teller_.tell(*std::exchange(due_, nullptr));
  if (!equal_lines_.empty()) count_equal_lines(story);
  return story;
}

void StoryFinder::list_equal_lines() {
  std::vector<std::vector<EqualLine>> by_thread(history_.census.useful_threads());
  share_out(history_.paths.size(), history_.census.useful_threads(), [&](unsigned worker, std::size_t next) {
    const MatchedPath& path = history_.paths[next];
    for (const MatchDetails* line : gains_at(path, MatchingLines::tally).lines)
      by_thread[worker].push_back(
          {key_without_space(line->excerpt), path.path(), key_of(*line, MatchingLines::tally)});
  });
  for (const std::vector<EqualLine>& some : by_thread)
    equal_lines_.insert(equal_lines_.end(), some.begin(), some.end());
  std::ranges::sort(equal_lines_, {}, &EqualLine::text);
}

void StoryFinder::count_equal_lines(Story& story) {
  const ScopedSnapshot& scoped = history_.scoped;
  const std::uint32_t head = scoped.head() ? scoped.graph().preorder(*scoped.head()) : GraphLayer::none;
  std::set<std::uint64_t> texts;
  std::set<std::pair<PathId, std::uint64_t>> own;
  for (const StoryEvent& event : story.events) {
    const std::uint64_t text = key_without_space(event.line.text.text);
    if (!counted_texts_.contains(text)) texts.insert(text);
    own.emplace(event.line.path_id, text);
  }
  std::map<PathId, std::uint64_t> lines;  // Of each spelling, the most that a file has at a time.
  std::set<PathId> in_head;
  for (const std::uint64_t text : texts) {
    for (const EqualLine& equal :
         std::span(std::ranges::lower_bound(equal_lines_, text, {}, &EqualLine::text),
                   std::ranges::upper_bound(equal_lines_, text, {}, &EqualLine::text))) {
      const auto& at_path = lines_.lines_at(equal.path);
      const auto line = at_path.find(equal.key);
      if (line == at_path.end() || selection_.newest(line->second.presence.held) == unranked) continue;
      const std::uint64_t others = line->second.most - (own.contains({equal.path, text}) ? 1 : 0);
      if (others == 0) continue;
      lines[equal.path] += others;
      if (contains(line->second.presence.held, head)) in_head.insert(equal.path);
    }
  }
  std::uint64_t all = 0;
  for (const auto& [path, count] : lines) all += count;
  if (all < fewest_counted) return;
  story.equal_lines = all;
  story.equal_files = lines.size();
  story.equal_files_in_head = in_head.size();
  counted_texts_.merge(texts);
}

}  // namespace stoa::git
