#include "gitbridge/update/journal.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

/// The next note of changes waits for the time spent so far, divided by this. So a kill loses only about that
/// share of the work, and the notes of a long run stay few.
constexpr int elapsed_time_divisor = 16;

/// Returns a hash of all that decides what the first index of some tips holds.
std::uint64_t settings_of(const UpdateGoal& goal) {
  ByteWriter out;
  out.number(Manifest::newest_format);
  out.number(goal.max_file_size);
  // The length of an id tells the repository's hash function.
  out.number(goal.tips.empty() ? 0 : goal.tips.front().bytes().size());
  return hash_of(encoded(goal.rewrites), hash_of(out.bytes()));
}

/// Returns the names with numbers from `first` on, in the form that read_names() reads.
std::string names_from(const NameList& names, std::uint32_t first) {
  ByteWriter out;
  for (std::uint32_t number = first; number < names.end(); ++number) out.text(names.name(number));
  return out.bytes();
}

template <class Take>
void read_names(const Section& section, Take take) {
  for (ByteReader in(section.bytes()); !in.at_end();) take(in.text());
}

/// Says that the next so many changes of a note belong to this commit.
struct NotedCommit {
  CommitId commit;
  std::uint32_t changes;
};

}  // namespace

Journal::Journal(Transaction& transaction, const UpdateGoal& goal, std::chrono::milliseconds interval)
    : transaction_(&transaction),
      settings_(settings_of(goal)),
      notes_(transaction.read_notes()),
      interval_(interval) {
  for (SectionReader& note : notes_of(Kind::tips)) {
    has_begun_ = Column<std::uint64_t>(note.next())[0] == settings_;
    read_names(note.next(), [&](std::string_view name) { tips_.push_back(ObjectId::from_bytes(name)); });
  }
  if (has_begun_) return;
  notes_.clear();
  transaction.forget_unfinished_work();
  tips_ = goal.all_tips();
}

std::vector<SectionReader> Journal::notes_of(Kind kind) const {
  std::vector<SectionReader> found;
  for (const auto& note : notes_) {
    SectionReader sections(*note);
    if (Column<Kind>(sections.next())[0] == kind) found.push_back(std::move(sections));
  }
  return found;
}

CheckedFileWriter Journal::start_note(Kind kind) {
  CheckedFileWriter note;
  note.add(std::vector{kind});
  return note;
}

void Journal::add(CheckedFileWriter note) {
  const std::lock_guard lock(mutex_);
  if (!has_begun_) {
    has_begun_ = true;
    ByteWriter names;
    for (const ObjectId& tip : tips_) names.text(tip.bytes());
    CheckedFileWriter first = start_note(Kind::tips);
    first.add(std::vector{settings_});
    first.add(names.bytes());
    transaction_->add_note(std::move(first).finish());
  }
  transaction_->add_note(std::move(note).finish());
}

std::vector<bool> Journal::replay_changes(Backlog& backlog) {
  std::vector<bool> is_done(backlog.changes.size());
  for (SectionReader& note : notes_of(Kind::changes)) {
    if (Column<std::uint32_t>(note.next())[0] != is_done.size()) throw_damaged("its commits have changed");
    // The names are added in the order in which the dead writer met them, so they get the ids that its
    // changes use.
    read_names(note.next(), [&](std::string_view name) { backlog.path_id(name); });
    read_names(note.next(), [&](std::string_view name) { backlog.blob_id(ObjectId::from_bytes(name)); });
    std::ranges::copy(read_missing_trees(note.next(), backlog.state.graph.end()),
                      std::back_inserter(backlog.state.missing_trees));
    const std::vector<NotedCommit> commits = Column<NotedCommit>(note.next()).all();
    const Column<Change> changes(note.next());
    std::uint64_t first = 0;
    for (const NotedCommit noted : commits) {
      // In a first index, a commit's id is also its index in the backlog.
      is_done.at(raw(noted.commit)) = true;
      std::vector<Change>& own = backlog.changes[raw(noted.commit)];
      own.reserve(noted.changes);
      for (const Change change : changes.slice(first, first + noted.changes)) own.push_back(change);
      first += noted.changes;
    }
  }
  noted_paths_ = backlog.chunk.paths.end();
  noted_blobs_ = backlog.chunk.blobs.end();
  noted_missing_trees_ = backlog.state.missing_trees.size();
  return is_done;
}

void Journal::note_changes(const Backlog& backlog, std::span<const CommitId> commits) {
  if (transaction_ == nullptr) return;
  unnoted_commits_.insert(unnoted_commits_.end(), commits.begin(), commits.end());
  const Clock::time_point now = Clock::now();
  // An interval of zero asks for a note every time.
  if (now - last_noted_ < interval_ ||
      (interval_.count() > 0 && now - last_noted_ < (now - started_) / elapsed_time_divisor))
    return;
  last_noted_ = now;
  std::vector<NotedCommit> noted;
  std::vector<Change> changes;
  for (const CommitId commit : unnoted_commits_) {
    const std::vector<Change>& own = backlog.changes[raw(commit)];
    noted.push_back({commit, static_cast<std::uint32_t>(own.size())});
    changes.insert(changes.end(), own.begin(), own.end());
  }
  const std::vector<MissingTree>& trees = backlog.state.missing_trees;
  CheckedFileWriter note = start_note(Kind::changes);
  note.add(std::vector{backlog.chunk.commits.size()});
  note.add(names_from(backlog.chunk.paths, noted_paths_));
  note.add(names_from(backlog.chunk.blobs, noted_blobs_));
  note.add(encoded(std::span(trees).subspan(noted_missing_trees_)));
  note.add(noted);
  note.add(changes);
  unnoted_commits_.clear();
  noted_paths_ = backlog.chunk.paths.end();
  noted_blobs_ = backlog.chunk.blobs.end();
  noted_missing_trees_ = trees.size();
  add(std::move(note));
}

std::optional<Plan> Journal::replay_plan(Snapshot& snapshot, StateDraft& state) {
  std::vector<SectionReader> plans = notes_of(Kind::plan);
  if (plans.empty()) return std::nullopt;
  has_plan_ = true;
  SectionReader& note = plans.front();
  const std::uint64_t chunk_identity = Column<std::uint64_t>(note.next())[0];
  const std::filesystem::path chunk_path = transaction_->recover(chunk_identity);
  snapshot.history.add(std::make_shared<const HistoryChunk>(map_file(chunk_path)));
  state.graph.parent_starts = Column<std::uint32_t>(note.next()).all();
  state.graph.parent_list = Column<CommitId>(note.next()).all();
  state.graph.times = Column<std::int64_t>(note.next()).all();
  state.graph.check();
  state.blobs.recent = Column<BlobState>(note.next()).all();
  state.missing_trees = read_missing_trees(note.next(), state.graph.end());
  Plan plan{.attribute_files = Column<BlobId>(note.next()).all()};
  const std::vector<std::uint32_t> sizes = Column<std::uint32_t>(note.next()).all();
  const Column<Job> jobs(note.next());

  for (SectionReader& finished : notes_of(Kind::segment)) {
    const std::uint64_t identity = Column<std::uint64_t>(finished.next())[0];
    const std::filesystem::path path = transaction_->recover(identity);
    snapshot.segments.add(Segment::open(path).value());
    for (const State::ChangedBlob blob : Column<State::ChangedBlob>(finished.next()).all())
      state.blobs.recent.at(raw(blob.blob)) = blob.state;
  }
  // The jobs of all families were noted as one list. Those that a finished segment holds are dropped.
  std::uint64_t first = 0;
  for (const std::uint32_t size : sizes) {
    Family left;
    for (const Job job : jobs.slice(first, first + size)) {
      if (!state.blobs.recent.at(raw(job.blob)).is_indexed()) left.jobs.push_back(job);
    }
    if (!left.jobs.empty()) plan.families.push_back(std::move(left));
    first += size;
  }
  return plan;
}

void Journal::note_plan(const Plan& plan, const History& history, const StateDraft& state) {
  if (transaction_ == nullptr || history.chunks().empty()) return;
  has_plan_ = true;
  std::vector<std::uint32_t> sizes;
  std::vector<Job> jobs;
  for (const Family& family : plan.families) {
    sizes.push_back(static_cast<std::uint32_t>(family.jobs.size()));
    jobs.insert(jobs.end(), family.jobs.begin(), family.jobs.end());
  }
  CheckedFileWriter note = start_note(Kind::plan);
  note.add(std::vector{history.chunks().front()->file().identity()});
  note.add(state.graph.parent_starts);
  note.add(state.graph.parent_list);
  note.add(state.graph.times);
  note.add(state.blobs.recent);
  note.add(encoded(state.missing_trees));
  note.add(plan.attribute_files);
  note.add(sizes);
  note.add(jobs);
  add(std::move(note));
}

void Journal::note_segment(const SegmentSet& one_segment, const BlobStates& blobs) {
  if (!has_plan_) return;
  const Segment& segment = one_segment.all().front();
  std::vector<State::ChangedBlob> states;
  for (VersionId version = segment.begin(); version < segment.end(); version = successor(version)) {
    const BlobId blob{one_segment.label_of(version)};
    states.push_back({blob, {blobs[blob].kind(), blobs[blob].size(), version}});
  }
  CheckedFileWriter note = start_note(Kind::segment);
  note.add(std::vector{segment.identity()});
  note.add(states);
  add(std::move(note));
}

}  // namespace stoa::git
