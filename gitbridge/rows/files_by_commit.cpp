#include "gitbridge/rows/files_by_commit.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace stoa::git {

FilesByCommit::FilesByCommit(std::vector<CommittedFile> files, const History& history) {
  std::unordered_map<PathId, std::vector<std::uint32_t>> by_path;
  for (std::uint32_t number = 0; number < files.size(); ++number)
    by_path[files[number].path].push_back(number);
  std::vector<std::pair<std::string_view, PathId>> paths;
  paths.reserve(by_path.size());
  for (const auto& entry : by_path) paths.emplace_back(history.name_of(entry.first), entry.first);
  std::ranges::sort(paths);

  std::vector<Entry> entries;
  files_.reserve(files.size());
  for (const auto& path : paths) {
    for (const std::uint32_t number : by_path[path.second]) {
      for (const Interval preorders : files[number].preorders)
        entries.push_back({preorders, static_cast<std::uint32_t>(files_.size())});
      files_.push_back(std::move(files[number]));
    }
  }
  fill_buckets(std::move(entries));
}

// A bucket ends when about as many entries have begun or ended in it as it started with. So the buckets
// together hold a few times the entries, and each holds not many more than any of its preorder numbers has.
void FilesByCommit::fill_buckets(std::vector<Entry> entries) {
  // Smaller buckets would cost more in their headers than they save in scanning.
  constexpr std::size_t fewest_bounds = 16;
  std::vector<std::uint32_t> bounds;
  bounds.reserve(2 * entries.size());
  for (const Entry& entry : entries)
    bounds.insert(bounds.end(), {entry.preorders.begin, entry.preorders.end});
  std::ranges::sort(bounds);
  std::ranges::sort(entries, {}, [](const Entry& entry) { return entry.preorders.begin; });

  auto next = entries.begin();
  for (auto bound = bounds.begin(); bound != bounds.end();) {
    // A bucket starts with those entries of the one before that have not ended.
    Bucket bucket{*bound, {}};
    if (!buckets_.empty()) {
      std::ranges::copy_if(buckets_.back().entries, std::back_inserter(bucket.entries),
                           [&](const Entry& entry) { return entry.preorders.end > bucket.begin; });
    }
    const auto inherited = static_cast<std::ptrdiff_t>(bucket.entries.size());
    // It takes in its share of bounds, and ends where their number changes, as the next must start at a new
    // one.
    const auto later = std::upper_bound(bound, bounds.end(), *bound);
    bound = later + std::min(bounds.end() - later, std::max<std::ptrdiff_t>(fewest_bounds, inherited / 2));
    if (bound != bounds.end()) bound = std::lower_bound(later, bound, *bound);
    for (; next != entries.end() && (bound == bounds.end() || next->preorders.begin < *bound); ++next) {
      bucket.entries.push_back(*next);
      if (covered_.empty() || covered_.back().end < next->preorders.begin)
        covered_.push_back(next->preorders);
      covered_.back().end = std::max(covered_.back().end, next->preorders.end);
    }
    std::ranges::sort(bucket.entries.begin() + inherited, bucket.entries.end(), {}, &Entry::file);
    std::ranges::inplace_merge(bucket.entries, bucket.entries.begin() + inherited, {}, &Entry::file);
    buckets_.push_back(std::move(bucket));
  }
}

std::vector<std::uint32_t> FilesByCommit::ranks(const Selection& selection) const {
  std::vector<bool> found(selection.size());
  std::uint32_t first = selection.size();
  std::uint32_t end = 0;
  for (const Interval preorders : covered_) {
    for (std::uint32_t preorder = preorders.begin; preorder < preorders.end; ++preorder) {
      const std::uint32_t rank = selection.rank_at(preorder);
      if (rank >= selection.size()) continue;
      found[rank] = true;
      first = std::min(first, rank);
      end = std::max(end, rank + 1);
    }
  }
  std::vector<std::uint32_t> ranks;
  for (std::uint32_t rank = first; rank < end; ++rank) {
    if (found[rank]) ranks.push_back(rank);
  }
  return ranks;
}

void FilesByCommit::files_at(std::uint32_t preorder, std::vector<std::uint32_t>& numbers) const {
  numbers.clear();
  const auto after = std::ranges::upper_bound(buckets_, preorder, {}, &Bucket::begin);
  if (after == buckets_.begin()) return;
  for (const Entry& entry : std::prev(after)->entries) {
    if (entry.preorders.begin <= preorder && preorder < entry.preorders.end) numbers.push_back(entry.file);
  }
}

}  // namespace stoa::git
