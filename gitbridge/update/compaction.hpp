// Keeps the number of files logarithmic: the newest are merged as long as the one before them is not
// much larger than they are together.
#pragma once

#include <vector>

#include <stoa/builder.hpp>

#include "gitbridge/store/transaction.hpp"

namespace stoa::git {

/// Merges the newest segments if that is due, and gives the blobs' states the new ids of their versions. It
/// takes on no more than limits::merged_leaves, so that it stays short and full segments stay as they are.
void compact_segments(SegmentSet& segments, BlobStates& blobs, BuildOptions options, FileStore& files);

/// Merges the newest chunks into one if that is due. No id changes.
void compact_history(History& history, FileStore& files);

}  // namespace stoa::git
