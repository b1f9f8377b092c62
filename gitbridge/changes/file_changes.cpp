#include "gitbridge/changes/file_changes.hpp"

#include <algorithm>
#include <unordered_map>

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
        if (entry.paths == nullptr || std::ranges::find(*entry.paths, transition.path) != entry.paths->end())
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

  std::vector<MatchedPath> finish(const ScopedSnapshot& scoped, unsigned threads) && {
    std::erase_if(paths_, [&](const MatchedPath& path) { return !scoped.has_path(path.path_); });
    share_out(paths_.size(), threads, [&](unsigned, std::size_t next) {
      MatchedPath& path = paths_[next];
      std::ranges::sort(path.transitions_, {}, &MatchedPath::VersionTransition::commit);
      path.changes_ = path.changes_that(
          [](const FileChange& change) { return change.findings_before() != change.findings_after(); });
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
  return std::move(parts.front()).finish(scoped, threads);
}

}  // namespace stoa::git
