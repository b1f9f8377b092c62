#include "gitbridge/changes/match_history.hpp"

#include <array>

#include "base/sorting.hpp"

namespace stoa::git {

MatchHistory::MatchHistory(const ScopedSnapshot& scope, BlobSearch& blobs, BlobCensus::Detail detail,
                           Quota quota)
    : scoped(scope),
      search(blobs),
      census(blobs, quota, blobs.admits_all() ? detail : BlobCensus::Detail::lines),
      paths(matched_paths(scope, census, [&](BlobId blob) { return blobs.admits(blob); })),
      unfiltered_paths_(blobs.admits_all() ? std::vector<MatchedPath>() : matched_paths(scope, census)),
      lined_(census.has_lines() ? 0 : paths.size()) {}

const MatchedPath& MatchHistory::with_lines(const MatchedPath& path) const {
  if (census.has_lines()) return path;
  read_lines(std::array{&path});
  return *lined_[index_of(path)];
}

void MatchHistory::read_lines(std::span<const MatchedPath* const> wanted) const {
  std::vector<const MatchedPath*> due;
  std::vector<const BlobCensus::Entry*> entries;
  for (const MatchedPath* path : wanted) {
    if (has_lines(*path)) continue;
    due.push_back(path);
    for (const MatchedPath::VersionTransition& transition : path->transitions())
      entries.push_back(transition.entry);
  }
  if (due.empty()) return;
  radix_sort(entries, [&](const BlobCensus::Entry* entry) { return census.number_of(*entry); });
  erase_repeats(entries);
  const BlobCensus& lined =
      line_censuses_.emplace_back(census, entries, due.size() > 1 ? search.threads() : 1);
  std::vector<MatchedPath> found = paths_in(lined, due);
  for (std::size_t number = 0; number < due.size(); ++number)
    lined_[index_of(*due[number])] = &lined_paths_.emplace_back(std::move(found[number]));
}

}  // namespace stoa::git
