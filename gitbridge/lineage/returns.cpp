#include "gitbridge/lineage/returns.hpp"

#include <algorithm>
#include <tuple>

#include "gitbridge/history/ancestry.hpp"

namespace stoa::git {
namespace {

/// Smaller files are equal by chance, so they come back only at their own path.
constexpr std::uint32_t smallest_moved_file = 100;
/// A file that comes back changed must have this much in common with its former self.
constexpr float least_kinship_on_return = 0.5F;
/// At another path, it must have been deleted by one of this many commits before.
constexpr int commits_of_one_move = 3;

}  // namespace

// The file's own path is the best, then one that still has it, and then the one that had it last.
std::optional<Returns::Earlier> Returns::equal_file_before(const LinePlace& place, bool is_added) const {
  const Graph& graph = scoped_.graph();
  const CommitId parent = graph.parents(place.commit)[0];
  const bool may_change_path =
      is_added && scoped_.snapshot().state.blob(place.blob).size() >= smallest_moved_file;
  std::vector<Transition> transitions;
  history_.read_transitions(place.blob, transitions);
  std::erase_if(transitions, [&](const Transition& one) {
    return graph.level(one.commit) >= graph.level(place.commit) ||
           (one.path != place.path && !may_change_path);
  });
  if (transitions.empty()) return std::nullopt;
  std::ranges::sort(transitions, {}, [&](const Transition& one) {
    return std::tuple(one.path != place.path, ~graph.level(one.commit), history_.name_of(one.path));
  });
  Ancestry ancestry(graph, place.commit);
  const auto is_earlier = [&](CommitId commit) {
    return graph.subtree(commit).contains(graph.preorder(place.commit)) ||
           (!scoped_.follows_first_parents() && ancestry.has(commit));
  };
  const auto gone = std::ranges::find_if(transitions, [&](const Transition& one) {
    return !one.arrives && (one.path == place.path || one.kind != Transition::Kind::edit) &&
           is_earlier(one.commit);
  });
  if (may_change_path && (gone == transitions.end() || gone->path != place.path)) {
    // Of several files that are equal, the one that came first is the original.
    const std::vector<PathId> paths = paths_of(place.blob, parent, scoped_.snapshot());
    for (auto one = transitions.rbegin(); one != transitions.rend(); ++one) {
      if (one->arrives && std::ranges::binary_search(paths, one->path))
        return Earlier{{parent, one->path, place.blob}, /*is_copied=*/true};
    }
  }
  if (gone == transitions.end()) return std::nullopt;
  return Earlier{{graph.parents(gone->commit)[0], gone->path, place.blob}};
}

std::vector<LinePlace> Returns::deleted_namesakes(const LinePlace& place) const {
  const Graph& graph = scoped_.graph();
  std::vector<LinePlace> files;
  const Stands& stands = stands_[place.path];
  CommitId commit = graph.parents(place.commit)[0];
  if (const std::uint32_t absence = stands.stand_of(commit);
      absence != Stands::none && stands.before(absence) != Stands::none)
    files.push_back(
        {graph.parents(stands.commit_of(absence))[0], place.path, stands.blob_of(stands.before(absence))});
  const auto name_of = [&](PathId path) {
    return history_.name_of(path).substr(history_.name_of(path).rfind('/') + 1);
  };
  for (int left = commits_of_one_move; left > 0 && graph.parents(commit).size() == 1; --left) {
    const CommitId parent = graph.parents(commit)[0];
    for (const FileEdit& edit : history_.edits_in(commit)) {
      if (edit.after == no_blob && edit.path != place.path && name_of(edit.path) == name_of(place.path))
        files.push_back({parent, edit.path, edit.before});
    }
    commit = parent;
  }
  return files;
}

std::shared_ptr<const FilePair> Returns::compare_if_akin(const LinePlace& before,
                                                         const LinePlace& after) const {
  if (!reader_.can_read(before.blob) || !reader_.can_read(after.blob)) return nullptr;
  const FilePair::Half old{before.path, before.blob, reader_.read(before.blob)};
  const FilePair::Half now{after.path, after.blob, reader_.read(after.blob)};
  if (old.lines->kinship_with(*now.lines) < least_kinship_on_return) return nullptr;
  return std::make_shared<const FilePair>(old, now, CommonParts(scoped_.snapshot(), before.blob, after.blob));
}

std::optional<Returns::Origin> Returns::origin_of(const LinePlace& place) const {
  const Slice<CommitId> parents = scoped_.graph().parents(place.commit);
  if (parents.empty()) return std::nullopt;
  bool is_added = false;
  if (parents.size() == 1) {
    const FileEdit edit =
        CommitFiles(scoped_, reader_, stands_, parents[0], place.commit).edit_at(place.path);
    is_added = edit.before == no_blob;
  }
  if (const std::optional<Earlier> equal = equal_file_before(place, is_added)) return Origin{*equal};
  if (!is_added) return std::nullopt;
  constexpr std::size_t most_compared = 8;
  const std::vector<LinePlace> files = deleted_namesakes(place);
  for (const LinePlace& file : std::span(files).first(std::min(files.size(), most_compared))) {
    if (std::shared_ptr<const FilePair> pair = compare_if_akin(file, place))
      return Origin{{file}, std::move(pair)};
  }
  return std::nullopt;
}

std::optional<Returns::Earlier> Returns::before(const LinePlace& place) {
  if (last_file_ != std::pair(place.commit, place.path)) {
    last_origin_ = origin_of(place);
    last_file_ = {place.commit, place.path};
  }
  if (!last_origin_) return std::nullopt;
  const std::optional<std::uint32_t> line =
      last_origin_->pair ? last_origin_->pair->partner(new_side, place.line) : place.line;
  if (!line) return std::nullopt;
  Earlier earlier = last_origin_->file;
  earlier.place.line = *line;
  return earlier;
}

std::vector<LinePlace> Returns::after(const LinePlace& last, CommitId remover) {
  const Graph& graph = scoped_.graph();
  std::optional<Intervals> descendants;
  const auto is_later = [&](CommitId commit) {
    if (graph.parents(commit).size() != 1 || graph.level(commit) <= graph.level(remover)) return false;
    if (graph.subtree(remover).contains(graph.preorder(commit))) return true;
    if (!descendants) descendants = graph.descendants(remover);
    return contains(*descendants, graph.preorder(commit));
  };
  std::vector<LinePlace> places;
  for (const Transition& transition : history_.transitions_of(last.blob)) {
    if (transition.arrives && is_later(transition.commit))
      places.push_back({transition.commit, transition.path, last.blob, last.line, last.count});
  }
  if (graph.parents(remover).size() != 1 ||
      CommitFiles(scoped_, reader_, stands_, last.commit, remover).edit_at(last.path).after != no_blob)
    return places;
  Stands& stands = stands_[last.path];
  for (const std::uint32_t stand : stands.after(stands.stand_of(remover))) {
    LinePlace file{stands.commit_of(stand), last.path, stands.blob_of(stand), 0, last.count};
    const std::shared_ptr<const FilePair> pair =
        file.blob != last.blob && is_later(file.commit) ? compare_if_akin(last, file) : nullptr;
    const std::optional<std::uint32_t> line = pair ? pair->partner(old_side, last.line) : std::nullopt;
    if (!line) continue;
    file.line = *line;
    places.push_back(file);
  }
  return places;
}

}  // namespace stoa::git
