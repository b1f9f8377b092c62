#include "gitbridge/changes/file_changes.hpp"

#include <algorithm>
#include <bit>

#include "base/sorting.hpp"
#include "base/workers.hpp"

namespace stoa::git {
namespace {

FileChange half_change(const Transition& transition, const BlobCensus::Entry& entry) {
  return {transition.commit, transition.kind, transition.arrives ? nullptr : &entry,
          transition.arrives ? &entry : nullptr};
}

/// Adds what one half of a change has to the other.
void complete(FileChange& change, const FileChange& half) {
  if (half.before != nullptr) change.before = half.before;
  if (half.after != nullptr) change.after = half.after;
}

/// Sorts halves and changes by commit, and joins those of one commit.
void join_halves(std::vector<FileChange>& changes) {
  radix_sort(changes, &FileChange::commit);
  auto end = changes.begin();
  for (const FileChange& change : changes) {
    if (end != changes.begin() && end[-1].commit == change.commit) {
      complete(end[-1], change);
    } else {
      *end = change;
      ++end;
    }
  }
  changes.erase(end, changes.end());
}

struct PathChange {
  PathId path{};
  FileChange change;
};

/// Cancels transitions as they are read, so that few are ever kept or sorted. A blob and the one that takes
/// its place are as a rule read soon after each other. So the first half of a change waits in a small table,
/// until the second comes or another needs its slot. Halves that miss each other there are joined later.
class ChangeCollector {
 public:
  explicit ChangeCollector(std::size_t entries)
      : waiting_(std::bit_ceil(std::min(8 * entries, most_waiting))) {}

  void add(const Transition& transition, const BlobCensus::Entry& entry) {
    // The factor is 2^32 divided by the golden ratio, and keeps one commit's paths from neighbouring slots.
    const std::uint32_t hash = raw(transition.commit) + (raw(transition.path) * 0x9E3779B9U >> 16);
    PathChange& slot = waiting_[hash & (waiting_.size() - 1)];
    const FileChange half = half_change(transition, entry);
    if (!is_free(slot) && slot.path == transition.path && slot.change.commit == transition.commit) {
      complete(slot.change, half);
      if (slot.change.is_change()) found_.push_back(slot);
      slot = {};
      return;
    }
    if (!is_free(slot)) found_.push_back(slot);
    slot = {transition.path, half};
  }

  std::vector<PathChange> finish() && {
    std::ranges::remove_copy_if(waiting_, std::back_inserter(found_), is_free);
    radix_sort(found_, &PathChange::path);
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_waiting = 8192;

  static bool is_free(const PathChange& slot) {
    return slot.change.before == nullptr && slot.change.after == nullptr;
  }

  std::vector<PathChange> waiting_;
  std::vector<PathChange> found_;
};

/// Returns the changes and halves of some entries, sorted by path.
std::vector<PathChange> changes_of(const BlobCensus& census, std::span<const BlobCensus::Entry> entries,
                                   const PathChoice& choice) {
  const History& history = census.search().scoped().snapshot().history;
  ChangeCollector collector(entries.size());
  std::vector<Transition> transitions;
  for (const BlobCensus::Entry& entry : entries) {
    if (choice.admitted_only && !census.search().admits(entry.blob)) continue;
    history.read_transitions(entry.blob, transitions);
    for (const Transition& transition : transitions) {
      if (entry.holds_at(transition.path) &&
          (choice.only.empty() || std::ranges::binary_search(choice.only, transition.path)))
        collector.add(transition, entry);
    }
  }
  return std::move(collector).finish();
}

/// The changes and halves that one part of the entries has at one path.
struct PathShare {
  PathId path{};
  std::span<const PathChange> changes;
};

/// Returns the shares of all parts at the paths of the scope, sorted by path.
std::vector<PathShare> shares_of(const std::vector<std::vector<PathChange>>& parts,
                                 const ScopedSnapshot& scoped) {
  std::vector<PathShare> shares;
  for (const std::vector<PathChange>& part : parts) {
    for (auto begin = part.begin(); begin != part.end();) {
      const auto end =
          std::find_if(begin, part.end(), [&](const PathChange& one) { return one.path != begin->path; });
      if (scoped.has_path(begin->path)) shares.push_back({begin->path, {begin, end}});
      begin = end;
    }
  }
  radix_sort(shares, &PathShare::path);
  return shares;
}

}  // namespace

const FileChange* MatchedPath::change_in(CommitId commit) const {
  const auto change = std::ranges::lower_bound(changes_, commit, {}, &FileChange::commit);
  return change != changes_.end() && change->commit == commit ? &*change : nullptr;
}

std::vector<const BlobCensus::Entry*> MatchedPath::versions() const {
  const BlobSearch& search = census_->search();
  std::vector<BlobId> blobs = search.scoped().snapshot().history.blobs_at(path_);
  if (admitted_only_) std::erase_if(blobs, [&](BlobId blob) { return !search.admits(blob); });
  return census_->entries_at(path_, blobs);
}

std::vector<FileChange> MatchedPath::all_changes() const {
  const History& history = census_->search().scoped().snapshot().history;
  std::vector<FileChange> changes;
  std::vector<Transition> transitions;
  for (const BlobCensus::Entry* entry : versions()) {
    history.read_transitions(entry->blob, transitions);
    for (const Transition& transition : transitions) {
      if (transition.path == path_) changes.push_back(half_change(transition, *entry));
    }
  }
  join_halves(changes);
  return changes;
}

std::vector<MatchedPath> matched_paths(const BlobCensus& census, const PathChoice& choice) {
  const std::span<const BlobCensus::Entry> entries = census.entries();
  const unsigned threads = census.useful_threads();
  // With several parts for each thread, one that ends early finds more to do.
  std::vector<std::vector<PathChange>> parts(threads == 1 ? 1 : 4 * threads);
  share_out(parts.size(), threads, [&](unsigned, std::size_t part) {
    const std::size_t begin = entries.size() * part / parts.size();
    const std::size_t end = entries.size() * (part + 1) / parts.size();
    parts[part] = changes_of(census, entries.subspan(begin, end - begin), choice);
  });
  const std::vector<PathShare> shares = shares_of(parts, census.search().scoped());
  std::vector<MatchedPath> paths;
  std::vector<std::size_t> first_shares;
  for (std::size_t share = 0; share < shares.size(); ++share) {
    if (share > 0 && shares[share - 1].path == shares[share].path) continue;
    paths.emplace_back(census, shares[share].path, choice.admitted_only, std::vector<FileChange>());
    first_shares.push_back(share);
  }
  first_shares.push_back(shares.size());
  share_out_items(paths.size(), threads, [&](unsigned, std::size_t next) {
    const std::span<const PathShare> own(&shares[first_shares[next]],
                                         first_shares[next + 1] - first_shares[next]);
    std::vector<FileChange> changes;
    changes.reserve(own.front().changes.size());
    for (const PathShare& share : own)
      std::ranges::transform(share.changes, std::back_inserter(changes), &PathChange::change);
    join_halves(changes);
    std::erase_if(changes, [](const FileChange& change) { return !change.is_change(); });
    paths[next] = {census, own.front().path, choice.admitted_only, std::move(changes)};
  });
  return paths;
}

const MatchedPath* find_path(std::span<const MatchedPath> paths, PathId path) {
  const auto found = std::ranges::lower_bound(paths, path, {}, &MatchedPath::path);
  return found != paths.end() && found->path() == path ? &*found : nullptr;
}

}  // namespace stoa::git
