// Lets a first index that was killed go on where it was. An editor may kill a search at each key.
//
// The journal is a row of notes. The first names the tips. Reading commits from the same tips always gives
// them the same ids, and is quick, so it is simply done again. Further notes hold the changes of the commits
// compared so far; then the stored history, with the plan of blobs; and then one for each finished segment.
// The next writer finishes the work for those tips, and then brings the result up to date like any other
// index.
#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/goal.hpp"
#include "gitbridge/update/plan.hpp"

namespace stoa::git {

/// Writes the notes of a first index, and replays those of a dead writer. Members throw Error (damaged_index)
/// if notes make no sense.
class Journal {
 public:
  /// Makes a journal that writes nothing and finds nothing, for an update that is not a first index on disk.
  Journal() = default;
  /// Takes up the notes of a dead writer if they were made with the goal's settings, and otherwise deletes
  /// them. Changes are noted at most once in each `interval`. The transaction must outlive the journal.
  Journal(Transaction& transaction, const UpdateGoal& goal, std::chrono::milliseconds interval);

  /// Returns whether it took up the notes of a dead writer.
  bool has_unfinished_work() const { return !notes_.empty(); }
  /// Returns the tips to index: those of the dead writer if there is one, and otherwise the goal's.
  const std::vector<ObjectId>& tips() const { return tips_; }

  /// Puts the noted changes into a backlog that has walked the commits of tips(), and has an empty list of
  /// changes for each. Returns for each commit, by its index, whether its changes were noted.
  std::vector<bool> replay_changes(Backlog& backlog);
  /// Tells the journal that the backlog has the changes of these commits too. It writes a note if one is due.
  /// No other thread may use the backlog meanwhile.
  void note_changes(const Backlog& backlog, std::span<const CommitId> commits);

  /// Returns what is left of the noted plan, or nothing if none was noted. With a plan, it gives the snapshot
  /// and its draft, which must be empty, the history and the segments that were finished.
  std::optional<Plan> replay_plan(Snapshot& snapshot, StateDraft& state);
  /// Notes the plan and the draft, so that the next writer can start at the blobs. The history must have at
  /// most one chunk.
  void note_plan(const Plan& plan, const History& history, const StateDraft& state);
  /// Notes a finished segment and the states of its blobs, if a plan was noted. Several threads may call it
  /// at once.
  void note_segment(const SegmentSet& one_segment, const BlobStates& blobs);

 private:
  using Clock = std::chrono::steady_clock;
  enum class Kind : std::uint32_t { tips, changes, plan, segment };

  /// Returns a reader for each of the dead writer's notes of a kind, placed after the section that gives the
  /// kind.
  std::vector<SectionReader> notes_of(Kind kind) const;
  static CheckedFileWriter start_note(Kind kind);
  /// Stores a note. Before the first one, it stores the note of the tips.
  void add(CheckedFileWriter note);

  Transaction* transaction_ = nullptr;
  std::uint64_t settings_ = 0;
  std::vector<ObjectId> tips_;
  std::vector<std::unique_ptr<const CheckedFile>> notes_;  // These are the dead writer's.
  bool has_begun_ = false;                                 // The note of the tips is stored.
  bool has_plan_ = false;
  std::mutex mutex_;

  std::chrono::milliseconds interval_{};
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_noted_ = started_;
  std::vector<CommitId> unnoted_commits_;
  // Earlier notes hold this many of the backlog's paths, blobs and missing trees.
  std::uint32_t noted_paths_ = 0;
  std::uint32_t noted_blobs_ = 0;
  std::size_t noted_missing_trees_ = 0;
};

}  // namespace stoa::git
