// What was not searched is no change. So where numbers of matches are compared, a version that was not
// searched stands for the last one before it that was, along first parents.
//
// If a file with three matches turns binary, and later comes back with four, the number goes from three to
// four at its return. If it is deleted in between, the three go with it. If it is renamed, they follow it.
#pragma once

#include <vector>

#include "gitbridge/changes/file_changes.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {

/// A commit starts or stops to stand for a matching version that it does not have.
struct CarriedVersion {
  PathId path{};
  CommitId commit{};
  bool arrives = false;
  const BlobCensus::Entry* entry = nullptr;
};

/// Returns what must be added to the changes of these paths, in no order.
std::vector<CarriedVersion> carried_versions(const ScopedSnapshot& scoped, std::span<const MatchedPath> paths,
                                             BlindSpots& blind_spots);

}  // namespace stoa::git
