// Finding α* where the leaves are not in a growing tree.
//
// Untrimmed, a version owns the L - 1 positions before each edit. It needs only those of α*, the longest end
// of the run that is repeated in the tree that holds the leaves to share. The others can share, at the price
// of a fork. In "…size_t len = strlen(|name)", with the edit at |, "strlen(" may stand all over that tree,
// but "n = strlen(" only here; then 10 leaves do the work of 15.
//
// A stored segment never changes, so what is repeated in it is final, and needs no settling. The bulk loader
// learns the same of its own leaves by sorting them. Both count slots, of which a string has at least as many
// as it has leaves.
//
// A fork and its mark in the run take about four bytes, and a leaf about one, so a small gain is left alone.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/segment/leaf_range.hpp"
#include "engine/segment/segment_writer.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

/// Returns whether it is worth a fork for a run to own only its last `owned` positions.
bool is_worth_trimming(const StoredRun& run, Offset owned, Offset depth_limit);

/// Trims runs against the segments that were stored before their batch.
class StoredTrimmer {
 public:
  /// The reader must outlive it.
  StoredTrimmer(TextReader& stored, Offset depth_limit);

  /// Trims an untrimmed run of `text` if its leaves are stored ones, and appends any fork. `open` gives the
  /// runs of the segment in the making. If the leaves lie there, it returns the least that the run must own,
  /// and leaves the rest to the caller. The cost is a step for each ancestor, up to a limit, and O(L) in a
  /// tree.
  std::optional<Offset> trim(std::string_view text, StoredRun& run, const RunsOf& open,
                             std::vector<Fork>& forks);

 private:
  /// Returns the runs of a stored version, which are valid until the next call.
  const std::vector<StoredRun>& stored_runs_of(VersionId version);

  TextReader& stored_;
  // The edits of one file lead up the same chain of parents, so its runs are decoded once.
  LruCache<VersionId, std::vector<StoredRun>> kept_runs_{tunables::kept_runs};
  Offset depth_limit_;
  std::vector<std::uint64_t> slots_before_;  // For each segment, this counts the slots of all before it.
};

/// Trims the runs whose leaves lie in the writer's own segment. It costs one more sorting of the leaf text.
void trim_by_sorting(SegmentWriter& writer);

}  // namespace stoa
