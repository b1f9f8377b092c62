#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gitbridge/repo/refs.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {

/// What an index must hold to be current, as git says now.
struct UpdateGoal {
  const Repository* repository = nullptr;
  std::vector<ObjectId> tips;
  std::vector<ObjectId> extra_tips;  ///< To be indexed, though no ref may reach them.
  Rewrites rewrites;
  std::uint64_t max_file_size = 0;
  /// Taken before git was asked, so a change meanwhile makes the next search look again.
  Manifest::Stamps stamps;
  Config config;
  OddRefs odd_refs;
  std::string mailmap;  ///< As in Manifest. It is read only for an update.

  /// `base` spares a run of git if its settings are current.
  static UpdateGoal read(Repository& repository, const Manifest& base, std::span<const ObjectId> extra_tips,
                         bool will_update);
  bool is_met_by(const Snapshot& snapshot) const;
};

/// Whether the index holds these commits and their history as they are.
bool holds_all(const Snapshot& snapshot, std::span<const ObjectId> commits);

}  // namespace stoa::git
