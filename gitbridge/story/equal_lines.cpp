#include "gitbridge/story/equal_lines.hpp"

#include <algorithm>

#include "base/workers.hpp"
#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

/// With fewer other lines of the same text, each has its own story. One line counts at each of its paths.
constexpr std::uint64_t fewest_counted = 7;
/// Where lines are not counted, a text is told this often.
constexpr unsigned most_told = 3;

bool has_few_versions(const MatchHistory& history) {
  if (history.census.entries().size() > limits::versions_with_counted_lines) return false;
  std::uint64_t bytes = 0;
  for (const BlobCensus::Entry& entry : history.census.entries())
    bytes += history.scoped.snapshot().state.blob(entry.blob).size();
  return bytes <= limits::bytes_with_counted_lines;
}

}  // namespace

EqualLines::EqualLines(const MatchHistory& history, MatchingLines& lines)
    : history_(history), lines_(lines), counts_(has_few_versions(history)) {
  if (counts_) list_lines();
}

void EqualLines::list_lines() {
  std::vector<const MatchedPath*> paths;
  paths.reserve(history_.paths.size());
  for (const MatchedPath& path : history_.paths) paths.push_back(&path);
  history_.read_lines(paths);
  std::vector<std::vector<Line>> by_thread(history_.census.useful_threads());
  share_out_items(paths.size(), history_.census.useful_threads(), [&](unsigned worker, std::size_t next) {
    const MatchedPath& path = history_.with_lines(*paths[next]);
    for (const MatchDetails* line : gains_at(path, MatchingLines::tally).lines)
      by_thread[worker].push_back(
          {key_without_space(line->excerpt), path.path(), key_of(*line, MatchingLines::tally)});
  });
  for (const std::vector<Line>& some : by_thread) all_.insert(all_.end(), some.begin(), some.end());
  std::ranges::sort(all_, {}, &Line::text);
}

void EqualLines::add(Story& story) {
  std::set<std::uint64_t> texts;
  for (const StoryEvent& event : story.events) {
    const std::uint64_t text = key_without_space(event.line.text.text);
    if (!has_had_enough_of(text)) texts.insert(text);
  }
  if (counts_) return count(story, texts);
  for (const std::uint64_t text : texts) {
    unsigned& times = times_told_[text];
    ++times;
    if (times < most_told) continue;
    ended_texts_.insert(text);
    story.ends_equal_lines = true;
  }
}

void EqualLines::count(Story& story, const std::set<std::uint64_t>& texts) {
  const ScopedSnapshot& scoped = history_.scoped;
  const std::uint32_t head = scoped.head() ? scoped.graph().preorder(*scoped.head()) : GraphLayer::none;
  std::set<std::pair<PathId, std::uint64_t>> own;
  for (const StoryEvent& event : story.events)
    own.emplace(event.line.path_id, key_without_space(event.line.text.text));
  std::map<PathId, std::uint64_t> lines;  // Each spelling counts as often as a file has it at most.
  std::set<PathId> in_head;
  for (const std::uint64_t text : texts) {
    for (const Line& equal : std::span(std::ranges::lower_bound(all_, text, {}, &Line::text),
                                       std::ranges::upper_bound(all_, text, {}, &Line::text))) {
      const auto& at_path = lines_.lines_at(equal.path);
      const auto line = at_path.find(equal.key);
      if (line == at_path.end() || scoped.selection().newest(line->second.presence.held) == unranked)
        continue;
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
  ended_texts_.insert(texts.begin(), texts.end());
}

}  // namespace stoa::git
