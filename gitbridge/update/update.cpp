#include "gitbridge/update/update.hpp"

#include <sched.h>

#include <algorithm>
#include <set>

#include "base/sorting.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/attributes.hpp"
#include "gitbridge/update/blob_loader.hpp"
#include "gitbridge/update/changes.hpp"
#include "gitbridge/update/commit_walk.hpp"
#include "gitbridge/update/compaction.hpp"
#include "gitbridge/update/plan.hpp"

namespace stoa::git {
namespace {

unsigned default_threads() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return std::clamp(static_cast<unsigned>(CPU_COUNT(&cores)), 1U, limits::default_threads);
}

/// A replaced tree or blob can stand anywhere in history, and ids of another hash function mean nothing.
bool must_start_anew(const Snapshot& base, const UpdateGoal& goal, ObjectStore& objects) {
  if (base.history.commits() == 0) return false;
  if (!goal.tips.empty() &&
      base.history.name_of(CommitId{0}).bytes().size() != goal.tips.front().bytes().size())
    return true;
  const Rewrites stored = base.state.rewrites();
  std::vector<std::pair<ObjectId, ObjectId>> changed;
  std::ranges::set_symmetric_difference(stored.replacements, goal.rewrites.replacements,
                                        std::back_inserter(changed));
  return std::ranges::any_of(changed, [&](const auto& replacement) {
    return !base.history.find_commit(replacement.first) &&
           objects.type_of(replacement.first) != ObjectType::commit;
  });
}

/// Counts only what a ref reaches, so that the counts are those of a new index.
UnsearchedObjects count_unsearched(const History& history, const StateDraft& state,
                                   const std::vector<bool>& reached) {
  UnsearchedObjects counts;
  for (std::uint32_t number = 0; number < state.blobs.size(); ++number) {
    const BlobState blob = state.blobs[number];
    const bool too_large = blob.size() > state.max_file_size;
    if (!too_large && blob.is_indexed() && blob.kind() != BlobKind::lfs) continue;
    std::set<PathId> paths;
    for (const Event& event : history.events_of(BlobId{number})) {
      if (event.arrives && reached[raw(event.commit)]) paths.insert(event.path);
    }
    if (paths.empty()) continue;
    counts.too_large += too_large ? 1 : 0;
    counts.binary += !too_large && blob.kind() == BlobKind::binary ? 1 : 0;
    counts.lfs += !too_large && blob.kind() == BlobKind::lfs ? 1 : 0;
    counts.missing += blob.kind() == BlobKind::missing ? 1 : 0;
    counts.submodules += blob.kind() == BlobKind::submodule ? paths.size() : 0;
  }
  std::set<ObjectId> trees;
  for (const auto& [commit, tree] : state.missing_trees) {
    if (reached[raw(commit)]) trees.insert(tree);
  }
  counts.missing += trees.size();
  return counts;
}

/// So that a search need not look for attributes where there are none.
void note_attribute_files(const Backlog& backlog, ObjectStore& objects) {
  std::vector<AttributeFile>& files = backlog.state.attribute_files;
  for (const Event& event : backlog.chunk.events) {
    const std::string_view path = backlog.name_of(event.path);
    if (event.arrives && path.ends_with(attribute_file_name) &&
        path.substr(path.rfind('/') + 1) == attribute_file_name)
      files.push_back({event.blob});
  }
  std::ranges::stable_sort(files, {}, &AttributeFile::blob);
  erase_repeats(files, &AttributeFile::blob);
  for (AttributeFile& file : files) {
    if (file.content != AttributeFile::Content::unread || !backlog.state.blobs[raw(file.blob)].is_indexed())
      continue;
    const Object text = objects.read(backlog.name_of(file.blob), ObjectType::blob).value_or(Object());
    const EncodingRules::Values values = EncodingRules::values_in(text.bytes);
    file.content = AttributeFile::Content::other;
    if (values == EncodingRules::Values::utf8) file.content = AttributeFile::Content::only_utf8;
    if (values == EncodingRules::Values::any) file.content = AttributeFile::Content::encodings;
  }
}

void read_backlog(Snapshot& next, StateDraft& state, const UpdateGoal& goal, ObjectStore& objects,
                  FileStore& files, const UpdateOptions& options, Progress& progress) {
  Backlog backlog(next.history, state);
  const bool objects_arrived = next.manifest.stamps.objects != goal.stamps.objects;
  mark_stale_commits(backlog, goal, objects);
  walk_commits(backlog, goal, objects, progress);
  read_changes(backlog, objects, options.threads, progress);
  const std::vector<Family> families = plan_blobs(backlog, objects, objects_arrived);
  backlog.changes = {};
  backlog.trees = {};

  const SegmentSet stored = next.segments;
  std::mutex mutex;
  const auto add_segment = [&](const std::string& bytes) {
    const Segment segment = files.write_segment(bytes);
    const std::lock_guard lock(mutex);
    next.segments.add(segment);
  };
  load_blobs(backlog, families, stored, objects, options, add_segment, progress);
  note_attribute_files(backlog, objects);
  progress.advance(Progress::Phase::writing, 0, 0);
  if (backlog.chunk.commits.size() > 0) {
    next.history.add(std::make_shared<const HistoryChunk>(files.write(std::move(backlog.chunk).finish())));
  }
  if (!files.is_lasting()) return;
  // The segments of a first index are left as they are: merging them would do their work again.
  if (options.merges && !stored.all().empty() && next.segments.next_id() != stored.next_id())
    compact_segments(next.segments, state.blobs, options.building, files);
  compact_history(next.history, files);
}

}  // namespace

Snapshot update(const Snapshot& base, const UpdateGoal& goal, FileStore& files, UpdateOptions options,
                Progress& progress) {
  Snapshot next = base;
  const bool is_outdated = base.manifest.format != Manifest::newest_format;
  if (is_outdated || !goal.is_met_by(base)) {
    ObjectStore objects(*goal.repository, goal.rewrites);
    if (is_outdated) progress.notice("the index is of an earlier release; building it anew");
    if (is_outdated || must_start_anew(base, goal, objects)) next = {};
    StateDraft state = next.state.draft();
    state.max_file_size = goal.max_file_size;
    if (options.threads == 0) options.threads = default_threads();
    read_backlog(next, state, goal, objects, files, options, progress);

    const std::vector<bool> reached = state.graph.reachable(state.tips);
    const std::vector<CommitId> order = state.graph.date_order(state.tips, reached);
    if (order.size() != static_cast<std::size_t>(std::ranges::count(reached, true))) throw_cycle();
    next.state = State(files.write(state.write(order, count_unsearched(next.history, state, reached))));
  }
  next.manifest.stamps = goal.stamps;
  next.manifest.config = goal.config;
  next.manifest.odd_refs = goal.odd_refs;
  next.manifest.mailmap = goal.mailmap;
  return next;
}

}  // namespace stoa::git
