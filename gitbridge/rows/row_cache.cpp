#include "gitbridge/rows/row_cache.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stoa::git {

void RowCache::offer(std::uint32_t file, Entry entry) {
  assert(!entries_[file]);
  constexpr std::size_t fits_in_processor_cache = std::size_t{2} << 20;
  // A sweep takes a step for each entry, so the next is due only once they have doubled.
  const std::size_t due = std::min(budget_, std::max(fits_in_processor_cache, 2 * bytes_after_sweep_));
  if (kept_bytes_ > due && swept_at_ != commits_) sweep();
  if (kept_bytes_ > budget_) return;
  entry.bytes += sizeof(Entry) + entry.rows.rendered.size();
  entry.last_used = commits_;
  kept_bytes_ += entry.bytes;
  kept_.push_back(file);
  entries_[file] = std::make_unique<Entry>(std::move(entry));
}

// Files that the last commits had are never dropped for others, as they would soon be needed again.
void RowCache::sweep() {
  // While there is room, a file may wait some commits, as those of several branches take turns.
  const std::uint32_t recent = kept_bytes_ > budget_ ? 1 : 64;
  for (const std::uint32_t file : kept_) {
    if (commits_ - entries_[file]->last_used <= recent) continue;
    kept_bytes_ -= entries_[file]->bytes;
    entries_[file].reset();
  }
  std::erase_if(kept_, [&](std::uint32_t file) { return !entries_[file]; });
  swept_at_ = commits_;
  bytes_after_sweep_ = kept_bytes_;
}

}  // namespace stoa::git
