// Keeps the number of files logarithmic: the newest are merged as long as the one before them is not
// much larger than they are together.
#pragma once

#include <vector>

#include <stoa/builder.hpp>

#include "gitbridge/store/transaction.hpp"

namespace stoa::git {

/// Never takes on more than a moment of work, so full segments stay as they are. The blobs'
/// states follow their versions' new ids.
void compact_segments(SegmentSet& segments, BlobStates& blobs, BuildOptions options, FileStore& files);

void compact_history(History& history, FileStore& files);

}  // namespace stoa::git
