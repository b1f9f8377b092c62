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
  /// If git had to be asked only about the refs that differ from a stored table, that table. `refs` are then
  /// those, without a commit if they are gone, and `tips` are their commits and the detached HEADs.
  std::shared_ptr<const RefTable> known_refs;
  std::vector<Ref> refs;
  std::vector<ObjectId> tips;
  RefFiles ref_files;
  std::vector<ObjectId> extra_tips;  ///< To be indexed, though no ref may reach them.
  Rewrites rewrites;
  std::uint64_t max_file_size = 0;
  /// Taken before git was asked, so a change meanwhile makes the next search look again.
  Manifest::Stamps stamps;
  Config config;
  OddRefs odd_refs;
  std::string mailmap;  ///< As in Manifest. It is read only for an update.

  /// `base` spares git work, as far as its settings and refs are current. The goal is one for that index
  /// only.
  static UpdateGoal read(Repository& repository, const Snapshot& base, std::span<const ObjectId> extra_tips,
                         bool will_update);

  /// The tips, and then the extra ones.
  std::vector<ObjectId> all_tips() const;
  /// All that `git rev-list --all` starts from, in its order. Nothing if the history lacks one.
  std::optional<std::vector<CommitId>> tips_in(const History& history) const;
  /// The blobs that an index lacks, and that git has by now.
  std::vector<BlobId> arrived_blobs(const Snapshot& snapshot, ObjectStore& objects) const;
  bool is_met_by(const Snapshot& snapshot) const;

  /// After long work, lets the stamp of the refs rely on the files that have settled meanwhile.
  Manifest::Stamps renewed_stamps() const;
};

/// Whether the index holds these commits and their history as they are.
bool holds_all(const Snapshot& snapshot, std::span<const ObjectId> commits);

}  // namespace stoa::git
