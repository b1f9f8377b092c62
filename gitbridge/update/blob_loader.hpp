#pragma once

#include <vector>

#include <stoa/builder.hpp>
#include <stoa/segments.hpp>

#include "gitbridge/update/plan.hpp"
#include "gitbridge/update/update_options.hpp"

namespace stoa::git {

/// Reads the planned blobs, aligns the texts among them with their parents, and builds segments of them.
/// Records in the backlog's state what became of each blob. `stored` holds the versions indexed before.
void load_blobs(Backlog& backlog, const std::vector<Family>& families, const SegmentSet& stored,
                const ObjectStore& objects, const UpdateOptions& options, const Batch::Sink& sink,
                Progress& progress);

}  // namespace stoa::git
