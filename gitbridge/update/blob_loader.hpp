#pragma once

#include <vector>

#include "engine/load/builder.hpp"
#include "engine/search/forest.hpp"
#include "gitbridge/update/plan.hpp"

namespace stoa::git {

/// Reads the planned blobs, aligns the texts among them with their parents, and builds segments of them.
/// Records in the backlog's state what became of each blob. `stored` holds the versions indexed before.
void load_blobs(Backlog& backlog, const std::vector<Family>& families, const Forest& stored,
                const ObjectStore& objects, unsigned threads, const Batch::Sink& sink, Progress& progress);

}  // namespace stoa::git
