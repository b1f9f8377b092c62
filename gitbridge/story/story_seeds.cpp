#include "gitbridge/story/story_seeds.hpp"

#include <algorithm>
#include <optional>

#include "base/sorting.hpp"
#include "base/workers.hpp"

namespace stoa::git {

StorySeeds::StorySeeds(const MatchHistory& history, MatchingLines& lines)
    : history_(history), selection_(history.scoped.selection()), lines_(lines) {
  std::vector<Source> paths(history.paths.size());
  share_out_items(paths.size(), history.census.useful_threads(), [&](unsigned, std::size_t next) {
    const MatchedPath& path = history.paths[next];
    const std::string_view name = history.scoped.snapshot().history.name_of(path.path());
    paths[next] = {
        .role = role_of(name), .rank = oldest_rank_at(path, history.scoped), .name = name, .path = &path};
  });
  std::erase_if(paths, [](const Source& path) { return path.rank == unranked; });
  unread_paths_ = std::priority_queue<Source>({}, std::move(paths));
}

const StorySeeds::Line* StorySeeds::peek(std::size_t skipped) {
  while (waiting_.size() <= skipped && (!sources_.empty() || !unread_paths_.empty())) take_next_lines();
  return skipped < waiting_.size() ? &waiting_[skipped] : nullptr;
}

// A view that skips equal lines may go through thousands of paths. So the more have been read, the more are
// read together, which shares the work among the cores.
StorySeeds::Source StorySeeds::take_source() {
  if (!unread_paths_.empty() && (sources_.empty() || sources_.top() < unread_paths_.top())) {
    constexpr std::size_t read_alone = 16;
    std::vector<const MatchedPath*> paths;
    for (const std::size_t count = paths_read_ < read_alone ? 1 : paths_read_ / 4;
         paths.size() < count && !unread_paths_.empty(); unread_paths_.pop()) {
      paths.push_back(unread_paths_.top().path);
      sources_.push(unread_paths_.top());
    }
    paths_read_ += paths.size();
    history_.read_lines(paths);
  }
  const Source source = sources_.top();
  sources_.pop();
  return source;
}

// Each line has its oldest selected version. Equal lines may come with any change, or take each other's
// place.
void StorySeeds::add_versions(const Source& path) {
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
      sources_.push(
          {.role = path.role, .rank = rank, .is_version = true, .name = path.name, .path = path.path});
  }
}

void StorySeeds::take_next_lines() {
  std::optional<std::pair<FileRole, std::uint32_t>> turn;
  std::vector<Line> lines;
  for (std::size_t files = 0; files < compared_files;) {
    // A path whose turn comes later need not be read yet.
    const auto has_turn = [&](const std::priority_queue<Source>& queue) {
      return !queue.empty() && (!turn || *turn == std::pair(queue.top().role, queue.top().rank));
    };
    if (!has_turn(sources_) && !has_turn(unread_paths_)) break;
    const Source source = take_source();
    turn = {source.role, source.rank};
    if (!source.is_version) {
      add_versions(source);
      continue;
    }
    ++files;
    LinePlace place{selection_.commit(source.rank), source.path->path()};
    const std::shared_ptr<const Occurrences> hits = lines_.hits_in(place);
    if (hits->empty() || !history_.search.admits(place.blob)) continue;
    for (const Occurrence& hit : *hits)
      lines.push_back({{place.commit, place.path, place.blob, hit.line - 1},
                       hit.details,
                       declaration_rank_of(*hit.details)});
  }
  std::ranges::stable_sort(lines, {}, &Line::declaration_rank);
  waiting_.insert(waiting_.end(), lines.begin(), lines.end());
}

}  // namespace stoa::git
