#include "gitbridge/changes/carried_versions.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

class VersionCarrier {
 public:
  VersionCarrier(const ScopedSnapshot& scoped, std::span<const MatchedPath> paths, BlindSpots& blind_spots)
      : scoped_(scoped), graph_(scoped.graph()), blind_spots_(blind_spots), paths_(paths) {
    for (const MatchedPath& path : paths) {
      for (const FileChange& change : path.changes()) {
        if (change.before != nullptr && !is_searched_content(change.after) &&
            blind_spots.hides(change.commit, path.path(), change.before->blob))
          found_.push_back(
              {.path = path.path(), .commit = change.commit, .arrives = true, .entry = change.before});
      }
    }
  }

  // The list is also the queue: a rename adds an arrival, whose ends are found when its turn comes.
  std::vector<CarriedVersion> run() && {
    for (std::size_t done = 0; done < found_.size();) {
      const CarriedVersion next = found_[done];
      ++done;
      if (next.arrives) add_ends_of(next);
    }
    return std::move(found_);
  }

 private:
  bool is_searched_content(const BlobCensus::Entry* entry) const {
    return entry != nullptr && scoped_.snapshot().state.blob(entry->blob).kind() != BlobKind::lfs;
  }

  /// Returns the transitions at which a file may come back into sight, parents first.
  std::vector<Transition> possible_ends_of(const CarriedVersion& start) const {
    std::vector<Transition> ends = blind_spots_.transitions_at(start.path);
    std::ranges::copy(blind_spots_.pointer_transitions_at(start.path), std::back_inserter(ends));
    std::erase_if(ends, [](const Transition& transition) { return transition.arrives; });
    // A missing tree has no transitions, so its end shows only in the next version that matches.
    if (const MatchedPath* matched = find_path(paths_, start.path)) {
      for (const FileChange& change : matched->changes())
        ends.push_back({.blob = no_blob, .path = start.path, .commit = change.commit});
    }
    const Subtree later = graph_.subtree(start.commit);
    std::erase_if(ends, [&](const Transition& transition) {
      return !later.contains(graph_.preorder(transition.commit));
    });
    std::ranges::stable_sort(ends, {},
                             [&](const Transition& transition) { return graph_.level(transition.commit); });
    return ends;
  }

  // Each branch has its own end, which is the first commit on it that hides nothing.
  void add_ends_of(const CarriedVersion& start) {
    std::vector<Subtree> ended;
    for (const Transition& end : possible_ends_of(start)) {
      const std::uint32_t preorder = graph_.preorder(end.commit);
      if (std::ranges::any_of(ended, [&](const Subtree& subtree) { return subtree.contains(preorder); }) ||
          blind_spots_.hides(end.commit, start.path, start.entry->blob))
        continue;
      ended.push_back(graph_.subtree(end.commit));
      found_.push_back({.path = start.path, .commit = end.commit, .arrives = false, .entry = start.entry});
      if (const std::optional<PathId> path = new_name_after(end))
        found_.push_back({.path = *path, .commit = end.commit, .arrives = true, .entry = start.entry});
    }
  }

  /// Returns a path to which the commit brings the very blob that it takes away.
  std::optional<PathId> new_name_after(const Transition& departure) const {
    if (departure.blob == no_blob) return std::nullopt;
    for (const Transition& transition : scoped_.snapshot().history.transitions_of(departure.blob)) {
      if (transition.commit == departure.commit && transition.arrives && scoped_.has_path(transition.path))
        return transition.path;
    }
    return std::nullopt;
  }

  const ScopedSnapshot& scoped_;
  const Graph& graph_;
  BlindSpots& blind_spots_;
  std::span<const MatchedPath> paths_;
  std::vector<CarriedVersion> found_;
};

}  // namespace

std::vector<CarriedVersion> carried_versions(const ScopedSnapshot& scoped, std::span<const MatchedPath> paths,
                                             BlindSpots& blind_spots) {
  return VersionCarrier(scoped, paths, blind_spots).run();
}

}  // namespace stoa::git
