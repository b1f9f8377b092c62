#include "gitbridge/changes/file_changes.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/sorting.hpp"
#include "base/workers.hpp"

namespace stoa::git {

template <class Test>
std::vector<FileChange> MatchedPath::changes_that(Test test) const {
  std::vector<FileChange> changes;
  for (auto transition = transitions_.begin(); transition != transitions_.end();) {
    FileChange change{.commit = transition->commit, .kind = transition->kind};
    for (; transition != transitions_.end() && transition->commit == change.commit; ++transition)
      (transition->arrives ? change.after : change.before) = transition->entry;
    if (test(change)) changes.push_back(change);
  }
  return changes;
}

std::vector<FileChange> MatchedPath::all_changes() const {
  return changes_that([](const FileChange&) { return true; });
}

void MatchedPath::find_changes() {
  changes_ = changes_that([](const FileChange& change) { return change.is_change(); });
}

const FileChange* MatchedPath::change_in(CommitId commit) const {
  const auto change = std::ranges::lower_bound(changes_, commit, {}, &FileChange::commit);
  return change != changes_.end() && change->commit == commit ? &*change : nullptr;
}

/// Deals out the transitions of matching versions by path.
class PathSorter {
 public:
  void add(const History& history, std::span<const BlobCensus::Entry> entries,
           const std::function<bool(BlobId)>& counts) {
    std::vector<Transition> transitions;
    for (const BlobCensus::Entry& entry : entries) {
      if (counts && !counts(entry.blob)) continue;
      history.read_transitions(entry.blob, transitions);
      for (const Transition& transition : transitions) {
        if (entry.holds_at(transition.path))
          at(transition.path)
              .transitions_.push_back({transition.commit, transition.arrives, transition.kind, &entry});
      }
    }
  }

  void add(PathSorter other) {
    for (MatchedPath& path : other.paths_) {
      std::vector<MatchedPath::VersionTransition>& transitions = at(path.path_).transitions_;
      if (transitions.empty()) transitions.swap(path.transitions_);
      transitions.insert(transitions.end(), path.transitions_.begin(), path.transitions_.end());
    }
  }

  std::vector<MatchedPath> finish(const ScopedSnapshot& scoped, const BlobCensus& census,
                                  unsigned threads) && {
    std::erase_if(paths_, [&](const MatchedPath& path) { return !scoped.has_path(path.path_); });
    share_out_items(paths_.size(), threads, [&](unsigned, std::size_t next) {
      MatchedPath& path = paths_[next];
      path.census_ = &census;
      radix_sort(path.transitions_, &MatchedPath::VersionTransition::commit);
      path.find_changes();
    });
    return std::move(paths_);
  }

 private:
  MatchedPath& at(PathId path) {
    // The versions of a file come together, so the last path is as a rule the next too.
    if (paths_.empty() || paths_[last_].path_ != path) {
      last_ = numbers_.try_emplace(path, paths_.size()).first->second;
      if (last_ == paths_.size()) paths_.emplace_back().path_ = path;
    }
    return paths_[last_];
  }

  std::vector<MatchedPath> paths_;
  std::unordered_map<PathId, std::size_t> numbers_;
  std::size_t last_ = 0;
};

std::vector<MatchedPath> matched_paths(const ScopedSnapshot& scoped, const BlobCensus& census,
                                       const std::function<bool(BlobId)>& counts) {
  const std::span<const BlobCensus::Entry> entries = census.entries();
  const unsigned threads = census.useful_threads();
  // With several parts for each thread, one that ends early finds more to do.
  std::vector<PathSorter> parts(threads == 1 ? 1 : 4 * threads);
  share_out(parts.size(), threads, [&](unsigned, std::size_t part) {
    const std::size_t begin = entries.size() * part / parts.size();
    const std::size_t end = entries.size() * (part + 1) / parts.size();
    parts[part].add(scoped.snapshot().history, entries.subspan(begin, end - begin), counts);
  });
  for (std::size_t part = 1; part < parts.size(); ++part) parts.front().add(std::move(parts[part]));
  return std::move(parts.front()).finish(scoped, census, threads);
}

std::vector<MatchedPath> paths_in(const BlobCensus& census, std::span<const MatchedPath* const> paths) {
  std::vector<const BlobCensus::Entry*> by_blob;
  by_blob.reserve(census.entries().size());
  for (const BlobCensus::Entry& entry : census.entries()) by_blob.push_back(&entry);
  const auto blob_of = [](const BlobCensus::Entry* entry) { return entry->blob; };
  radix_sort(by_blob, blob_of);
  const auto entry_at = [&](BlobId blob, PathId path) {
    for (auto entry = std::ranges::lower_bound(by_blob, blob, {}, blob_of);
         entry != by_blob.end() && (*entry)->blob == blob; ++entry) {
      if ((*entry)->holds_at(path)) return *entry;
    }
    throw_damaged("a match is on no line");
  };
  std::vector<MatchedPath> found(paths.size());
  share_out(paths.size(), census.useful_threads(), [&](unsigned, std::size_t next) {
    MatchedPath& path = found[next];
    path.census_ = &census;
    path.path_ = paths[next]->path_;
    path.transitions_ = paths[next]->transitions_;
    for (MatchedPath::VersionTransition& transition : path.transitions_)
      transition.entry = entry_at(transition.entry->blob, path.path_);
    path.find_changes();
  });
  return found;
}

}  // namespace stoa::git
