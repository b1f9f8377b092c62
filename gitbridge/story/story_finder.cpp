#include "gitbridge/story/story_finder.hpp"

#include <algorithm>
#include <cassert>

#include "base/sorting.hpp"
#include "base/workers.hpp"

namespace stoa::git {
namespace {

/// With fewer other lines of the same text, each has its own story. One line counts at each of its paths.
constexpr std::uint64_t fewest_folded = 7;

}  // namespace

StoryFinder::StoryFinder(const MatchHistory& history, const std::vector<NamedCommit>& tags, bool folds)
    : history_(history),
      selection_(history.scoped.selection()),
      lines_(history),
      teller_(lines_.finder(), lines_, tags) {
  std::vector<Seed> seeds(history.paths.size());
  share_out(seeds.size(), history.census.useful_threads(), [&](unsigned, std::size_t next) {
    const MatchedPath& path = history.paths[next];
    const std::string_view name = history.scoped.snapshot().history.name_of(path.path());
    const std::uint32_t rank = selection_.oldest(holders_at(path, history.scoped.graph())).value_or(unranked);
    seeds[next] = {role_of(name), rank, false, name, &path};
  });
  std::erase_if(seeds, [](const Seed& seed) { return seed.rank == unranked; });
  seeds_ = std::priority_queue<Seed>({}, std::move(seeds));
  if (folds) list_twins();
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
    if (rank != unranked) seeds_.push({path.role, rank, true, path.name, path.path});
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
  std::ranges::stable_sort(waiting_, {}, [](const Line& line) { return obscurity_of(*line.match); });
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
    if (!folded_.empty() && folded_.contains(solid_key(line.match->excerpt))) continue;
    Chapter* chapter = lines_.chapter_at(line.place);
    if (chapter != nullptr && chapter->story == 0) due_ = chapter;
  }
  return true;
}

Story StoryFinder::next() {
  [[maybe_unused]] const bool has_one = has_next();
  assert(has_one);
  Story story = teller_.tell(*std::exchange(due_, nullptr));
  if (!twins_.empty()) fold_twins(story);
  return story;
}

void StoryFinder::list_twins() {
  std::vector<std::vector<Twin>> by_thread(history_.census.useful_threads());
  share_out(history_.paths.size(), history_.census.useful_threads(), [&](unsigned worker, std::size_t next) {
    const MatchedPath& path = history_.paths[next];
    for (const MatchDetails* line : gains_at(path, MatchingLines::tally).lines)
      by_thread[worker].push_back(
          {solid_key(line->excerpt), path.path(), key_of(*line, MatchingLines::tally)});
  });
  for (const std::vector<Twin>& some : by_thread) twins_.insert(twins_.end(), some.begin(), some.end());
  std::ranges::sort(twins_, {}, &Twin::text);
}

void StoryFinder::fold_twins(Story& story) {
  const ScopedSnapshot& scoped = history_.scoped;
  const std::uint32_t head = scoped.head() ? scoped.graph().preorder(*scoped.head()) : GraphLayer::none;
  std::set<std::uint64_t> texts;
  std::set<std::pair<PathId, std::uint64_t>> own;
  for (const StoryEvent& event : story.events) {
    const std::uint64_t text = solid_key(event.line.text.text);
    if (!folded_.contains(text)) texts.insert(text);
    own.emplace(event.line.path_id, text);
  }
  std::map<PathId, std::uint64_t> lines;  // Of each spelling, the most that a file has at a time.
  std::set<PathId> in_head;
  for (const std::uint64_t text : texts) {
    for (const Twin& twin : std::span(std::ranges::lower_bound(twins_, text, {}, &Twin::text),
                                      std::ranges::upper_bound(twins_, text, {}, &Twin::text))) {
      const auto& at_path = lines_.lines_at(twin.path);
      const auto line = at_path.find(twin.key);
      if (line == at_path.end() || selection_.newest(line->second.presence.held) == unranked) continue;
      const std::uint64_t others = line->second.most - (own.contains({twin.path, text}) ? 1 : 0);
      if (others == 0) continue;
      lines[twin.path] += others;
      if (contains(line->second.presence.held, head)) in_head.insert(twin.path);
    }
  }
  std::uint64_t all = 0;
  for (const auto& [path, count] : lines) all += count;
  if (all < fewest_folded) return;
  story.equal_lines = all;
  story.equal_files = lines.size();
  story.equal_files_in_head = in_head.size();
  folded_.merge(texts);
}

}  // namespace stoa::git
