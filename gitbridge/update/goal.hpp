#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/refs.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// What an index must hold to be current, as git says now.
struct UpdateGoal {
  const Repository* repository = nullptr;
  /// If it is set, git was asked only about the refs that may differ from this stored table. `refs` then
  /// holds just those, without a commit if they are gone, and `tips` holds their commits and the detached
  /// HEADs. Otherwise both are complete.
  std::shared_ptr<const RefTable> known_refs;
  std::vector<Ref> refs;
  std::vector<ObjectId> tips;
  RefFiles ref_files;
  std::vector<ObjectId> extra_tips;  ///< These are indexed too, even if no ref reaches them.
  Rewrites rewrites;
  std::uint64_t max_file_size = 0;
  /// They are taken before git is asked, so a change meanwhile makes the next search look again.
  Manifest::Stamps stamps;
  Config config;
  OddRefs odd_refs;
  std::string mailmap;  ///< The .mailmap of HEAD. It is read only for an update.

  /// Asks git for the goal, and makes the repository adopt the settings that it finds. What is still current
  /// in `base` is not asked for again, so the goal holds for that index only. Pass `will_update` if update()
  /// may get the goal. The repository must outlive it.
  static UpdateGoal read(Repository& repository, const Snapshot& base, std::span<const ObjectId> extra_tips,
                         bool will_update);

  /// Returns `tips` followed by `extra_tips`.
  std::vector<ObjectId> all_tips() const;
  /// Returns the ids of all commits that `git rev-list --all` starts from, in its order, or nothing if the
  /// history lacks one.
  std::optional<std::vector<CommitId>> tips_in(const History& history) const;
  /// Returns the blobs that were missing when they were indexed, and that git has by now.
  std::vector<BlobId> arrived_blobs(const Snapshot& snapshot, ObjectStore& objects) const;
  /// Returns whether the snapshot needs no update, apart from its manifest and its table of refs.
  bool is_met_by(const Snapshot& snapshot) const;

  /// Returns the stamps to store after an update. If that took long and the refs have not changed, their
  /// stamp is taken anew, so that searches need not read the files that have settled meanwhile.
  Manifest::Stamps renewed_stamps() const;
};

/// Returns whether the index holds these commits, and neither they nor their ancestors are stale.
bool holds_all(const Snapshot& snapshot, std::span<const ObjectId> commits);

}  // namespace stoa::git
