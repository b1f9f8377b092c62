#include "gitbridge/changes/match_history.hpp"

#include <array>

#include "base/sorting.hpp"

namespace stoa::git {

MatchHistory::MatchHistory(const ScopedSnapshot& scope, BlobSearch& blobs, BlobCensus::Detail detail,
                           Quota quota)
    : scoped(scope),
      search(blobs),
      census(blobs, quota, blobs.admits_all() ? detail : BlobCensus::Detail::lines),
      paths(matched_paths(census, {.admitted_only = true})),
      unfiltered_paths_(blobs.admits_all() ? std::vector<MatchedPath>() : matched_paths(census)),
      lined_(census.has_lines() ? 0 : paths.size()) {}

const MatchedPath& MatchHistory::with_lines(const MatchedPath& path) const {
  if (census.has_lines()) return path;
  read_lines(std::array{&path});
  return *lined_[index_of(path)];
}

void MatchHistory::read_lines(std::span<const MatchedPath* const> wanted) const {
  std::vector<PathId> due;
  std::vector<const BlobCensus::Entry*> entries;
  for (const MatchedPath* path : wanted) {
    if (!has_lines(*path)) due.push_back(path->path());
  }
  if (due.empty()) return;
  sort_distinct(due);
  if (due.size() == paths.size()) {
    for (const BlobCensus::Entry& entry : census.entries()) entries.push_back(&entry);
  } else {
    for (const PathId path : due)
      std::ranges::copy(find_path(paths, path)->versions(), std::back_inserter(entries));
    radix_sort(entries, [&](const BlobCensus::Entry* entry) { return entry - census.entries().data(); });
    erase_repeats(entries);
  }
  const BlobCensus& lined =
      line_censuses_.emplace_back(census, entries, due.size() > 1 ? search.threads() : 1);
  std::vector<MatchedPath> found = matched_paths(lined, {.only = due});
  if (found.size() != due.size()) throw_damaged("a match is on no line");
  for (MatchedPath& path : found) {
    const std::size_t index = index_of(*find_path(paths, path.path()));
    lined_[index] = &lined_paths_.emplace_back(std::move(path));
  }
}

}  // namespace stoa::git
