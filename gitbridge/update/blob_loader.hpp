#pragma once

#include <vector>

#include <stoa/builder.hpp>
#include <stoa/segments.hpp>

#include "gitbridge/history/state.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/update/plan.hpp"
#include "gitbridge/update/update_options.hpp"

namespace stoa::git {

struct BlobLoading {
  const History& history;  ///< It has the blobs' names.
  SegmentSet stored;       ///< The versions indexed before.
  /// It gets what becomes of each blob. When the sink gets a segment, its blobs have their kinds and sizes.
  StateDraft& state;
  const ObjectStore& objects;
  Batch::Sink sink;
};

/// Reads the planned blobs, aligns the texts among them with their parents, and builds segments of them.
void load_blobs(const BlobLoading& loading, const std::vector<Family>& families, const UpdateOptions& options,
                Progress& progress);

}  // namespace stoa::git
