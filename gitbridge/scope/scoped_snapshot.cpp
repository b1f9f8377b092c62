#include "gitbridge/scope/scoped_snapshot.hpp"

#include <algorithm>
#include <utility>

#include "gitbridge/history/presence.hpp"

namespace stoa::git {

ScopedSnapshot::ScopedSnapshot(const Repository& repository, const Snapshot& snapshot,
                               const ResolvedScope& scope)
    : repository_(repository),
      snapshot_(snapshot),
      pathspec_(scope.paths),
      selection_(repository, snapshot, scope),
      first_parent_(scope.first_parent) {}

bool ScopedSnapshot::has_path(PathId path) const {
  if (pathspec_.matches_everything()) return true;
  const auto [known, is_new] = known_paths_.try_emplace(path);
  if (is_new) known->second = pathspec_.matches(snapshot_.history.name_of(path));
  return known->second;
}

void ScopedSnapshot::limit_sight(std::span<const CommitId> others) {
  Sight sight{.ancestors = graph().load().reachable(selection_.all(), first_parent_)};
  for (const CommitId commit : others) sight.others.push_back(graph().preorder(commit));
  std::ranges::sort(sight.others);
  sight_ = std::move(sight);
}

bool ScopedSnapshot::is_in_sight(BlobId blob) const {
  if (!sight_) return true;
  // The ancestors include all their first parents, so one of them has the blob just if one of them brings it.
  thread_local std::vector<Transition> transitions;
  snapshot_.history.read_transitions(blob, transitions);
  for (const Transition& transition : transitions) {
    if (transition.arrives && raw(transition.commit) < sight_->ancestors.size() &&
        sight_->ancestors[raw(transition.commit)])
      return true;
  }
  for (const CommittedFile& file : files_anywhere(snapshot_, blob)) {
    for (const Interval preorders : file.preorders) {
      const auto other = std::ranges::lower_bound(sight_->others, preorders.begin);
      if (other != sight_->others.end() && *other < preorders.end) return true;
    }
  }
  return false;
}

std::optional<CommitId> ScopedSnapshot::head() const {
  if (!head_) {
    const std::optional<ObjectId> name = repository_.head();
    head_ = name ? snapshot_.history.find_commit(*name).value_or(no_commit) : no_commit;
  }
  return *head_ != no_commit ? head_ : std::nullopt;
}

namespace {

/// Appends a file for each path that passes the test. The transitions must be those of one blob, sorted.
template <class PathTest>
void append_files(const State& state, std::span<const Transition> transitions, const PathTest& has_path,
                  std::vector<CommittedFile>& files) {
  for (auto first = transitions.begin(); first != transitions.end();) {
    const auto end = std::find_if(first, transitions.end(), [&](const Transition& transition) {
      return transition.path != first->path;
    });
    Intervals holders =
        has_path(first->path) ? holders_of(std::span(first, end), state.graph()) : Intervals();
    if (!holders.empty()) files.push_back({first->blob, first->path, std::move(holders)});
    first = end;
  }
}

}  // namespace

std::vector<CommittedFile> files_anywhere(const Snapshot& snapshot, BlobId blob) {
  std::vector<CommittedFile> files;
  append_files(
      snapshot.state, snapshot.history.transitions_of(blob), [](PathId) { return true; }, files);
  return files;
}

std::vector<CommittedFile> ScopedSnapshot::files_with(const BlobReading& reading) const {
  const auto is_wanted = [&](PathId path) {
    return reading.paths.empty() ? has_path(path)
                                 : std::ranges::find(reading.paths, path) != reading.paths.end();
  };
  std::vector<CommittedFile> files;
  append_files(snapshot_.state, snapshot_.history.transitions_of(reading.blob), is_wanted, files);
  return files;
}

std::vector<CommittedFile> ScopedSnapshot::all_files(const std::function<bool(BlobId)>& is_wanted) const {
  std::vector<CommittedFile> files;
  const std::vector<Transition> transitions = snapshot_.history.all_transitions();
  for (auto first = transitions.begin(); first != transitions.end();) {
    const auto end = std::find_if(first, transitions.end(), [&](const Transition& transition) {
      return transition.blob != first->blob;
    });
    if (is_wanted(first->blob))
      append_files(
          snapshot_.state, {first, end}, [&](PathId path) { return has_path(path); }, files);
    first = end;
  }
  return files;
}

std::vector<CommittedFile> ScopedSnapshot::files_in(CommitId commit,
                                                    const std::function<bool(BlobId)>& is_wanted) const {
  const std::uint32_t preorder = graph().preorder(commit);
  std::vector<CommittedFile> files;
  const std::vector<Transition> transitions = snapshot_.history.all_transitions();
  for (auto transition = transitions.begin(); transition != transitions.end();) {
    const Transition first = *transition;
    int count = 0;
    for (;
         transition != transitions.end() && transition->blob == first.blob && transition->path == first.path;
         ++transition) {
      if (graph().subtree(transition->commit).contains(preorder)) count += transition->arrives ? 1 : -1;
    }
    if (count > 0 && has_path(first.path) && is_wanted(first.blob))
      files.push_back({first.blob, first.path, {{preorder, preorder + 1}}});
  }
  return files;
}

bool ScopedSnapshot::is_held_by(const Order& commits, const BlobReading& reading) const {
  return std::ranges::any_of(files_with(reading), [&](const CommittedFile& file) {
    return std::ranges::any_of(file.preorders,
                               [&](Interval preorders) { return commits.count(preorders) > 0; });
  });
}

// A blob that is not in the index must be asked about, as git may have pruned it.
bool ScopedSnapshot::may_hold(BlobId blob) const {
  return (selection_.is_everything() && pathspec_.matches_everything() && !is_read_from_git(blob)) ||
         holds({blob});
}

bool ScopedSnapshot::may_have_held(BlobId blob) const {
  return pathspec_.matches_everything() || !files_with({blob}).empty();
}

}  // namespace stoa::git
