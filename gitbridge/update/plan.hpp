#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "gitbridge/update/backlog.hpp"

namespace stoa::git {

/// A blob to read, and the blobs to align it with, of which any may be no_blob.
struct Job {
  BlobId blob{};
  std::array<BlobId, 2> parents = {no_blob, no_blob};
};

/// The versions of one file, through its renames, oldest first. A parent is an earlier job of the same
/// family, or was indexed before, so families can be indexed independently.
struct Family {
  PathId path{};  ///< The path of the first job.
  std::vector<Job> jobs;
};

/// All that is left to do once the history is stored.
struct Plan {
  std::vector<Family> families;
  /// The new commits' blobs at paths named .gitattributes.
  std::vector<BlobId> attribute_files;
};

/// Returns a job for every blob that is due to be read, sorted into families, and those by their paths. A new
/// blob is planned where it first appears. The `late` blobs are stored ones that have arrived or are no
/// longer too large. If there are any, the state must be thawed.
///
/// It also renumbers the backlog's new blobs, so that each family's ids are neighbours.
std::vector<Family> plan_blobs(Backlog& backlog, ObjectStore& objects, std::span<const BlobId> late);

}  // namespace stoa::git
