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

/// One that has no transaction writes and finds nothing. Members throw Error (damaged_index) if notes make no
/// sense.
class Journal {
 public:
  Journal() = default;
  /// Takes up the notes of a dead writer if they were made with the goal's settings, and otherwise deletes
  /// them. Changes are noted at most this often.
  Journal(Transaction& transaction, const UpdateGoal& goal, std::chrono::milliseconds interval);

  bool has_unfinished_work() const { return !notes_.empty(); }
  /// Those of the dead writer, or else the goal's.
  const std::vector<ObjectId>& tips() const { return tips_; }

  /// Puts the noted changes into a backlog that has its commits. Returns which commits have theirs, by index.
  std::vector<bool> replay_changes(Backlog& backlog);
  /// Says that some more commits have theirs. No other thread may use the backlog meanwhile.
  void note_changes(const Backlog& backlog, std::span<const CommitId> commits);

  /// If a plan was noted, returns it, and gives an empty snapshot and its draft all that was done up to then.
  std::optional<Plan> replay_plan(Snapshot& snapshot, StateDraft& state);
  void note_plan(const Plan& plan, const History& history, const StateDraft& state);
  /// Any thread may call it. It does nothing unless a plan was noted.
  void note_segment(const SegmentSet& one_segment, const BlobStates& blobs);

 private:
  using Clock = std::chrono::steady_clock;
  enum class Kind : std::uint32_t { tips, changes, plan, segment };

  /// Each note of a kind, after its first section.
  std::vector<SectionReader> notes_of(Kind kind) const;
  static CheckedFileWriter start_note(Kind kind);
  void add(CheckedFileWriter note);

  Transaction* transaction_ = nullptr;
  std::uint64_t settings_ = 0;
  std::vector<ObjectId> tips_;
  std::vector<std::unique_ptr<const CheckedFile>> notes_;  // Of the dead writer.
  bool has_begun_ = false;
  bool has_plan_ = false;
  std::mutex mutex_;

  std::chrono::milliseconds interval_{};
  Clock::time_point started_ = Clock::now();
  Clock::time_point last_noted_ = started_;
  std::vector<CommitId> unnoted_commits_;
  std::uint32_t noted_paths_ = 0;
  std::uint32_t noted_blobs_ = 0;
  std::size_t noted_missing_trees_ = 0;
};

}  // namespace stoa::git
