#include "gitbridge/blame/authorship.hpp"

#include <algorithm>
#include <list>
#include <mutex>

#include "base/workers.hpp"
#include "gitbridge/lineage/tracker.hpp"

namespace stoa::git {

LineCounts count_lines_by_commit(const ScopedSnapshot& scoped, CommitId commit, const BlameRules& rules) {
  const State& state = scoped.snapshot().state;
  const std::vector<CommittedFile> files =
      scoped.files_in(commit, [&](BlobId blob) { return state.blob(blob).kind() != BlobKind::submodule; });
  std::list<Tracker> trackers;
  while (trackers.size() < std::min<std::size_t>(usable_cores(), files.size())) trackers.emplace_back(scoped);
  BlameRules own_rules = rules;
  own_rules.threads = files.size() > 1 ? 1 : rules.threads;
  LineCounts counts;
  std::mutex mutex;
  share_out(files.size(), static_cast<unsigned>(std::max<std::size_t>(trackers.size(), 1)),
            [&](unsigned worker, std::size_t next) {
              Tracker& tracker = *std::next(trackers.begin(), worker);
              const CommittedFile& file = files[next];
              const bool can_read =
                  tracker.reader().can_read(file.blob) && state.blob(file.blob).kind() != BlobKind::lfs;
              const std::shared_ptr<const FileLines> lines =
                  can_read ? tracker.reader().read(file.blob) : nullptr;
              std::vector<LinePlace> places;
              for (std::uint32_t line = 0; lines && line < lines->size(); ++line) {
                if (lines->key(line) != blank_key) places.push_back({commit, file.path, file.blob, line});
              }
              const std::vector<LinePlace> origins = blame(tracker, places, own_rules);
              const std::lock_guard lock(mutex);
              ++(can_read ? counts.files : counts.unread_files);
              for (const LinePlace& origin : origins) ++counts.by_commit[origin.commit];
            });
  return counts;
}

}  // namespace stoa::git
