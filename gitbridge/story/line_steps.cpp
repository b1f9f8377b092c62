#include "gitbridge/story/line_steps.hpp"

#include <algorithm>

#include "gitbridge/history/merge_bases.hpp"
#include "gitbridge/update/tree_diff.hpp"

namespace stoa::git {
namespace {

std::uint64_t key_of_edge(CommitId parent, CommitId child) {
  return std::uint64_t{raw(parent)} << 32 | raw(child);
}

}  // namespace

LineSteps::LineSteps(const ScopedSnapshot& scoped, FileReader& reader, Candidates candidates)
    : scoped_(scoped),
      history_(scoped.snapshot().history),
      reader_(reader),
      candidates_(std::move(candidates)) {}

BlobId LineSteps::blob_in(CommitId commit, PathId path) {
  return blobs_.try_emplace(path, history_, scoped_.graph(), path).first->second.in(commit);
}

// The index has only a merge's transitions, by blob and against its first parent.
std::vector<FileEdit> LineSteps::edits_by_git(CommitId parent, CommitId child) {
  if (!objects_) {
    rewrites_ = scoped_.snapshot().state.rewrites();
    objects_.emplace(scoped_.repository(), rewrites_);
  }
  const ObjectId before = objects_->read_commit(history_.name_of(parent)).tree;
  const ObjectId after = objects_->read_commit(history_.name_of(child)).tree;
  const auto id_of = [&](const std::optional<ObjectId>& name) {
    return name ? history_.find_blob(*name).value_or(no_blob) : no_blob;
  };
  std::vector<FileEdit> edits;
  for (const TreeChanges::File& file : TreeDiff(*objects_).compare(after, {&before, 1}).files) {
    if (file.before && file.after && !scoped_.follows_first_parents()) continue;
    if (const std::optional<PathId> path = history_.find_path(file.path))
      edits.push_back({*path, id_of(file.before), id_of(file.after)});
  }
  return edits;
}

CommitDiff& LineSteps::diff_of(CommitId parent, CommitId child) {
  if (CommitDiff* kept = diffs_.find(key_of_edge(parent, child))) return *kept;
  CommitDiff::Source source{{parent, child}};
  const bool is_merge = scoped_.graph().parents(child).size() > 1;
  if (is_merge) {
    source.edit_at = [=, this](PathId path) {
      return FileEdit{path, blob_in(parent, path), blob_in(child, path)};
    };
    source.edits = [=, this] { return edits_by_git(parent, child); };
  } else {
    const auto edits = std::make_shared<const std::vector<FileEdit>>(history_.edits_in(child));
    source.edit_at = [edits](PathId path) {
      const auto found = std::ranges::lower_bound(*edits, path, {}, &FileEdit::path);
      return found != edits->end() && found->path == path ? *found : FileEdit{path};
    };
    source.edits = [edits] { return *edits; };
  }
  // What a merge changes in other files is the work of its other parents.
  if (!is_merge || scoped_.follows_first_parents())
    source.is_candidate = [=, this](PathId path) { return !candidates_ || candidates_(child, path); };
  return diffs_.insert(key_of_edge(parent, child), {history_, reader_, std::move(source)},
                       sizeof(CommitDiff));
}

std::optional<Counterpart> LineSteps::in_unchanged_file(const LinePlace& place, CommitId other) const {
  const Graph& graph = scoped_.graph();
  for (const CommittedFile& file : files_anywhere(scoped_.snapshot(), place.blob)) {
    if (contains(file.preorders, graph.preorder(other)) &&
        !contains(file.preorders, graph.preorder(place.commit)))
      return Counterpart{{other, file.path, place.blob, place.line}, 1};
  }
  return std::nullopt;
}

// The other side cannot have renamed a file that it never had.
bool LineSteps::has_base_without(CommitId merge, PathId path) {
  const Graph& graph = scoped_.graph();
  if (const std::optional<std::uint32_t> base = graph.stored_merge_base(merge))
    return blob_in(graph.commit_at(*base), path) == no_blob;
  const Slice<CommitId> parents = graph.parents(merge);
  if (parents.size() > 2) return false;
  bool is_in_a_base = false;
  MergeBaseWalk(graph).run(
      std::vector<CommitPair>{{parents[0], parents[1]}},
      [&](std::size_t, CommitId base) { is_in_a_base |= blob_in(base, path) != no_blob; });
  return !is_in_a_base;
}

std::optional<Counterpart> LineSteps::counterpart_of(const LinePlace& place, CommitId parent,
                                                     CommitId child) {
  // Where a merge takes a file away or brings it, the index settles most cases without the trees.
  const CommitId other = place.commit == parent ? child : parent;
  if (scoped_.graph().parents(child).size() > 1 && blob_in(other, place.path) == no_blob) {
    const std::optional<Counterpart> found = in_unchanged_file(place, other);
    if (found || (other == child && has_base_without(child, place.path))) return found;
  }
  CommitDiff& diff = diff_of(parent, child);
  const std::size_t bytes = diff.bytes_read();
  const std::optional<Counterpart> found = diff.counterpart_of(place);
  diffs_.add_cost(key_of_edge(parent, child), diff.bytes_read() - bytes);
  return found;
}

std::optional<Counterpart> LineSteps::in_best_parent(const LinePlace& place) {
  std::vector<CommitId> parents;
  for (const CommitId parent : scoped_.graph().parents(place.commit)) {
    if (parents.empty() || !scoped_.follows_first_parents()) parents.push_back(parent);
  }
  // Those that have the path cost least, and as a rule one of them has the very line.
  if (parents.size() > 1)
    std::stable_partition(parents.begin(), parents.end(),
                          [&](CommitId parent) { return blob_in(parent, place.path) != no_blob; });
  std::optional<Counterpart> best;
  for (const CommitId parent : parents) {
    const std::optional<Counterpart> found = counterpart_of(place, parent, place.commit);
    if (found && (!best || found->fit > best->fit)) best = found;
    if (best && best->fit == 1) break;
  }
  return best;
}

std::optional<SteppedLine> LineSteps::take(const LineStep& step) {
  if (const auto known = answers_.find(step); known != answers_.end()) return known->second;
  const std::optional<Counterpart> found =
      step.child ? counterpart_of(step.from, step.from.commit, *step.child) : in_best_parent(step.from);
  if (!found) return answers_[step] = std::nullopt;
  // The files are at hand now, and may not be when the story is told.
  const auto key_at = [&](const LinePlace& place) { return reader_.read(place.blob)->key(place.line); };
  const bool is_reworded = found->place.path == step.from.path && found->place.blob != step.from.blob &&
                           key_at(found->place) != key_at(step.from);
  return answers_[step] = SteppedLine{found->place, is_reworded};
}

}  // namespace stoa::git
