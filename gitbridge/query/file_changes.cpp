#include "gitbridge/query/file_changes.hpp"

#include <algorithm>
#include <unordered_map>

namespace stoa::git {

std::vector<FileChange> MatchedPath::all_changes() const {
  std::vector<Turn> turns = turns_;
  std::ranges::sort(turns, {}, &Turn::commit);
  std::vector<FileChange> changes;
  changes.reserve(turns.size() / 2 + 1);
  for (const Turn& turn : turns) {
    if (changes.empty() || changes.back().commit != turn.commit)
      changes.push_back({.commit = turn.commit, .kind = turn.kind});
    (turn.arrives ? changes.back().after : changes.back().before) = turn.entry;
  }
  return changes;
}

std::vector<FileChange> MatchedPath::changes() const {
  std::vector<FileChange> changes = all_changes();
  std::erase_if(changes,
                [](const FileChange& change) { return change.findings_before() == change.findings_after(); });
  return changes;
}

std::vector<MatchedPath> matched_paths(const ScopedSnapshot& scoped, const BlobCensus& census) {
  std::vector<MatchedPath> paths;
  std::unordered_map<PathId, std::size_t> numbers;
  std::size_t last = 0;
  std::vector<Event> events;
  for (const BlobCensus::Entry& entry : census.entries()) {
    scoped.snapshot().history.read_events(entry.blob, events);
    for (const Event& event : events) {
      if (entry.paths != nullptr && std::ranges::find(*entry.paths, event.path) == entry.paths->end())
        continue;
      if (paths.empty() || paths[last].path_ != event.path) {
        if (!scoped.has_path(event.path)) continue;
        last = numbers.try_emplace(event.path, paths.size()).first->second;
        if (last == paths.size()) paths.emplace_back().path_ = event.path;
      }
      paths[last].turns_.push_back({event.commit, event.arrives, event.kind, &entry});
    }
  }
  return paths;
}

}  // namespace stoa::git
