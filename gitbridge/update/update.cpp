#include "gitbridge/update/update.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/system.hpp"
#include "base/workers.hpp"
#include "gitbridge/history/state_writer.hpp"
#include "gitbridge/repo/attributes.hpp"
#include "gitbridge/update/blob_loader.hpp"
#include "gitbridge/update/changes.hpp"
#include "gitbridge/update/commit_walk.hpp"
#include "gitbridge/update/compaction.hpp"

namespace stoa::git {
namespace {

/// With more new commits than this, the memory that one step has freed is worth giving back before the next.
constexpr std::size_t many_commits = 100'000;

/// Returns whether nothing of `base` can be kept. That is so if the repository's hash function has changed,
/// or the replacement of a tree or a blob, which can stand anywhere in history.
bool must_start_anew(const Snapshot& base, const UpdateGoal& goal, ObjectStore& objects) {
  // While the stored table of refs serves, no replace ref has changed.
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

/// Returns the blobs that the new commits put at paths named .gitattributes. list_transitions() must have
/// run.
std::vector<BlobId> attribute_files_in(const Backlog& backlog) {
  std::vector<BlobId> files;
  for (const Transition& transition : backlog.chunk.transitions) {
    const std::string_view path = backlog.name_of(transition.path);
    if (transition.arrives && path.ends_with(attribute_file_name) &&
        path.substr(path.rfind('/') + 1) == attribute_file_name)
      files.push_back(transition.blob);
  }
  erase_repeats(files);
  return files;
}

/// Moves the jobs into fresh memory. They were listed among millions of small blocks that are free now. Left
/// where they are, they would keep those from joining, and every later allocation would be slow.
void repack(std::vector<Family>& families) {
  std::vector<Job> jobs;
  std::vector<std::size_t> ends;
  for (Family& family : families) {
    std::ranges::copy(family.jobs, std::back_inserter(jobs));
    family.jobs = std::vector<Job>();
    ends.push_back(jobs.size());
  }
  system::release_free_memory();
  for (std::size_t number = 0, begin = 0; number < families.size(); ++number) {
    families[number].jobs.assign(jobs.data() + begin, jobs.data() + ends[number]);
    begin = ends[number];
  }
}

/// Takes one snapshot to the next.
class Updater {
 public:
  Updater(const UpdateGoal& goal, FileStore& files, const UpdateOptions& options, Progress& progress)
      : goal_(goal),
        files_(files),
        options_(options),
        progress_(progress),
        threads_(options.threads > 0 ? options.threads : usable_cores()),
        objects_(*goal.repository, goal.rewrites) {}

  /// Returns the next snapshot, with all but its manifest and its table of refs brought up to date.
  Snapshot run(const Snapshot& base) {
    if (base.exists() && !must_start_anew(base, goal_, objects_)) {
      next_ = base;
    } else {
      const bool meets_goal = build_first_index();
      if (meets_goal) return std::move(next_);
    }
    Journal none;
    index_tips(goal_.all_tips(), none);
    return std::move(next_);
  }

 private:
  /// Builds an index from nothing, with a journal, and returns whether it meets the goal. It may not, if a
  /// dead writer began it for other tips. For files in memory it does nothing, and returns false.
  bool build_first_index() {
    Transaction* transaction = files_.transaction();
    if (transaction == nullptr) return false;
    Journal journal(*transaction, goal_, options_.note_interval);
    try {
      index_tips(journal.tips(), journal);
      return !journal.has_unfinished_work() || goal_.is_met_by(next_);
    } catch (const Error& error) {
      if (!journal.has_unfinished_work() ||
          (error.code() != ErrorCode::damaged_index && error.code() != ErrorCode::git))
        throw;
    }
    // The dead writer's notes are damaged, or git no longer has what they name. The second try has no notes,
    // so its errors are thrown.
    transaction->forget_unfinished_work();
    next_ = {};
    return build_first_index();
  }

  /// Extends `next_` by all that the tips reach, and writes its new state.
  void index_tips(const std::vector<ObjectId>& tips, Journal& journal) {
    const bool had_segments = !next_.segments.all().empty();
    const std::size_t had_chunks = next_.history.chunks().size();
    state_ = next_.state.draft();
    const std::vector<BlobId> late = late_blobs();
    // Either changes which of the frozen blobs are odd, and the frozen layer lists those.
    if (!late.empty() || state_.max_file_size != goal_.max_file_size) state_.thaw();
    state_.max_file_size = goal_.max_file_size;

    std::optional<Plan> plan = journal.replay_plan(next_, state_);
    if (!plan) plan = read_history(tips, late, journal);
    state_.rewrites = goal_.rewrites;
    const bool has_loaded = load(std::move(plan->families), journal);
    read_attribute_files(plan->attribute_files);
    progress_.advance(Progress::Phase::writing, /*done=*/0, /*total=*/0);
    // Without a frozen layer, write_state() lists the transitions of all blind blobs itself.
    if (state_.frozen.file && next_.history.chunks().size() > had_chunks)
      add_blind_transitions(*next_.history.chunks().back());

    // Files in memory are not worth merging. Nor are the segments of a first index, as that would do their
    // work again.
    if (files_.transaction() != nullptr) {
      if (options_.merges && had_segments && has_loaded)
        compact_segments(next_.segments, state_.blobs, options_.building, files_);
      compact_history(next_.history, files_);
    }
    state_.tips = tips_of_state(journal);
    next_.state = write_state(std::move(state_), next_.history, {options_.recent_commits, threads_},
                              [&](const std::string& bytes) { return files_.write(bytes); });
  }

  /// Returns the tips for the new state. Those of a dead writer serve while the goal's are not all indexed.
  std::vector<CommitId> tips_of_state(const Journal& journal) const {
    std::optional<std::vector<CommitId>> tips = goal_.tips_in(next_.history);
    if (tips || !journal.has_unfinished_work()) return std::move(tips).value();
    std::vector<CommitId> earlier = next_.history.find_commits(journal.tips());
    sort_distinct(earlier);
    return earlier;
  }

  /// Returns the stored blobs that can be read now: they have arrived, or are no longer too large.
  std::vector<BlobId> late_blobs() {
    std::vector<BlobId> late = goal_.arrived_blobs(next_, objects_);
    if (next_.state.header().max_file_size == goal_.max_file_size) return late;
    for (const OddBlob& odd : next_.state.odd_blobs()) {
      const BlobState blob = next_.state.blob(odd.blob);
      if (blob.kind() == BlobKind::unread && blob.size() <= goal_.max_file_size) late.push_back(odd.blob);
    }
    return late;
  }

  /// Reads the new commits and their changes, stores them as a chunk, and returns the plan for their blobs.
  Plan read_history(const std::vector<ObjectId>& tips, std::span<const BlobId> late, Journal& journal) {
    // The backlog is the largest thing in memory, so each part is freed as soon as it has served.
    std::optional<Backlog> backlog(std::in_place, next_.history, state_);
    mark_stale_commits(*backlog, goal_, objects_);
    walk_commits(*backlog, tips, objects_, progress_);
    read_changes(*backlog, objects_, threads_, journal, progress_);
    backlog->trees = std::vector<ObjectId>();
    const std::size_t commits = backlog->order.size();
    const auto release_memory = [&] {
      if (commits <= many_commits) return;
      objects_.close();
      system::release_free_memory();
    };
    release_memory();
    Plan plan{plan_blobs(*backlog, objects_, late)};
    release_memory();
    backlog->list_transitions();
    release_memory();
    plan.attribute_files = attribute_files_in(*backlog);
    if (commits > 0) {
      std::unique_ptr<const CheckedFile> file = files_.write(std::move(backlog->chunk).finish());
      next_.history.add(std::make_shared<const HistoryChunk>(std::move(file)));
    }
    backlog.reset();
    journal.note_plan(plan, next_.history, state_);
    if (commits > many_commits) repack(plan.families);
    release_memory();
    return plan;
  }

  /// Reads the planned blobs into new segments, and returns whether it made any.
  bool load(std::vector<Family>&& planned, Journal& journal) {
    // Taking the plan over frees it on return, before the state is written.
    const std::vector<Family> families = std::move(planned);
    const VersionId first = next_.segments.next_id();
    std::mutex mutex;
    const auto add_segment = [&](const std::string& bytes) {
      SegmentSet one;
      one.add(files_.write_segment(bytes));
      journal.note_segment(one, state_.blobs);
      const std::lock_guard lock(mutex);
      next_.segments.add(one.all().front());
    };
    load_blobs({next_.history, next_.segments, state_, objects_, add_segment}, families, options_, progress_);
    if (state_.graph.size() > many_commits) system::release_free_memory();
    return next_.segments.next_id() != first;
  }

  /// Adds blobs to the state's list of .gitattributes files, and finds out which encodings the unread ones
  /// name. A search then need not look for attributes where there are none.
  void read_attribute_files(const std::vector<BlobId>& added) {
    std::vector<AttributeFile>& files = state_.attribute_files;
    for (const BlobId blob : added) files.push_back({blob});
    // The sort is stable, so a blob that was listed before keeps what is known of it.
    std::ranges::stable_sort(files, {}, &AttributeFile::blob);
    erase_repeats(files, &AttributeFile::blob);
    for (AttributeFile& file : files) {
      if (file.content != AttributeFile::Content::unread || !state_.blobs[file.blob].is_indexed()) continue;
      const Object text =
          objects_.read(next_.history.name_of(file.blob), ObjectType::blob).value_or(Object());
      const EncodingRules::Values values = EncodingRules::values_in(text.bytes);
      file.content = AttributeFile::Content::other;
      if (values == EncodingRules::Values::utf8) file.content = AttributeFile::Content::only_utf8;
      if (values == EncodingRules::Values::any) file.content = AttributeFile::Content::encodings;
    }
  }

  /// Adds a new chunk's transitions of blind blobs to the draft. The blobs must have been loaded.
  void add_blind_transitions(const HistoryChunk& chunk) {
    std::vector<Transition> transitions;
    chunk.all_transitions(transitions);
    std::ranges::copy_if(transitions, std::back_inserter(state_.blind_transitions),
                         [&](const Transition& transition) {
                           return is_blind(state_.blobs[transition.blob], state_.max_file_size);
                         });
  }

  const UpdateGoal& goal_;
  FileStore& files_;
  const UpdateOptions& options_;
  Progress& progress_;
  unsigned threads_;
  ObjectStore objects_;
  Snapshot next_;
  StateDraft state_;
};

}  // namespace

Snapshot update(const Snapshot& base, const UpdateGoal& goal, FileStore& files, const UpdateOptions& options,
                Progress& progress) {
  Snapshot next = base;
  if (base.manifest.format != Manifest::newest_format) {
    progress.notice("the index is of an earlier release; building it anew");
    next = {};
  }
  if (!goal.is_met_by(next)) next = Updater(goal, files, options, progress).run(next);
  next.manifest.changed_refs.clear();
  if (goal.known_refs) {
    for (const Ref& ref : goal.refs) {
      next.manifest.changed_refs.push_back(
          {ref.name, ref.commit ? next.history.find_commit(*ref.commit).value_or(no_commit) : no_commit});
    }
  } else {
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
