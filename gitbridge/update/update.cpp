#include "gitbridge/update/update.hpp"

#include <algorithm>
#include <set>

#include "base/sorting.hpp"
#include "base/workers.hpp"
#include "gitbridge/history/state_writer.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/attributes.hpp"
#include "gitbridge/update/blob_loader.hpp"
#include "gitbridge/update/changes.hpp"
#include "gitbridge/update/commit_walk.hpp"
#include "gitbridge/update/compaction.hpp"
#include "gitbridge/update/plan.hpp"

namespace stoa::git {
namespace {

/// A replaced tree or blob can stand anywhere in history, and ids of another hash function mean nothing.
bool must_start_anew(const Snapshot& base, const UpdateGoal& goal, ObjectStore& objects) {
  if (base.history.commits() == 0 || goal.known_refs) return false;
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

/// The stored blobs that have arrived, or are no longer too large.
std::vector<BlobId> late_blobs(const Snapshot& base, const UpdateGoal& goal, ObjectStore& objects) {
  std::vector<BlobId> late = goal.arrived_blobs(base, objects);
  if (base.state.header().max_file_size == goal.max_file_size) return late;
  for (const OddBlob& odd : base.state.odd_blobs()) {
    const BlobState blob = base.state.blob(odd.blob);
    if (blob.kind() == BlobKind::unread && blob.size() <= goal.max_file_size) late.push_back(odd.blob);
  }
  return late;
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
    if (file.content != AttributeFile::Content::unread || !backlog.state.blobs[file.blob].is_indexed())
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
  const std::vector<BlobId> late = late_blobs(next, goal, objects);
  if (!late.empty() || state.max_file_size != goal.max_file_size) state.thaw();
  state.max_file_size = goal.max_file_size;
  mark_stale_commits(backlog, goal, objects);
  walk_commits(backlog, goal, objects, progress);
  read_changes(backlog, objects, options.threads, progress);
  const std::vector<Family> families = plan_blobs(backlog, objects, late);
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
  std::ranges::copy_if(backlog.chunk.events, std::back_inserter(state.blind_events), [&](const Event& event) {
    return is_blind(state.blobs[event.blob], state.max_file_size);
  });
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
    if (options.threads == 0) options.threads = std::min(usable_cores(), limits::default_threads);
    read_backlog(next, state, goal, objects, files, options, progress);
    state.tips = goal.tips_in(next.history).value();
    next.state = write_state(std::move(state), next.history, {options.recent_commits, options.threads},
                             [&](const std::string& bytes) { return files.write(bytes); });
  }
  if (!goal.known_refs) {
    const std::string refs = RefTable::write(goal.refs, goal.ref_files, next.state.tips(), next.history);
    if (!next.refs || next.refs->file().identity() != CheckedFile(refs).identity())
      next.refs = std::make_shared<const RefTable>(files.write(refs));
  }
  next.manifest.stamps = goal.renewed_stamps();
  next.manifest.config = goal.config;
  next.manifest.odd_refs = goal.odd_refs;
  next.manifest.mailmap = goal.mailmap;
  return next;
}

}  // namespace stoa::git
