// What a census and a survey have in common: how the segments are walked, and the way from twin to twin.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <stoa/census.hpp>

#include "base/workers.hpp"
#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"
#include "engine/tunables.hpp"

namespace stoa {

/// Where a census starts from.
struct CensusPlan {
  /// Gives the leaves of the segment with this number.
  std::function<LeafSource(TextReader&, std::size_t)> leaves_in;
  bool scans = false;               ///< They come from a scan, and not from candidates.
  std::uint64_t work = 0;           ///< There are about this many.
  std::span<const VersionId> only;  ///< If there are any, no other version is visited. They are sorted.
};

/// Calls `walk` with a reader and the number of each segment, in order, on as many threads as so many
/// candidates are worth.
template <class Walk>
void walk_segments(const SegmentSet& segments, std::uint64_t candidates, unsigned most_threads, Walk walk) {
  const auto threads = static_cast<unsigned>(
      std::min<std::uint64_t>(most_threads, 1 + candidates / tunables::candidates_per_thread));
  std::vector<TextReader> readers;
  readers.reserve(threads);
  while (readers.size() < threads) readers.emplace_back(segments);
  share_out(segments.all().size(), threads, [&](unsigned worker, std::size_t number) {
    walk(readers[worker], number);
    readers[worker].forget();
  });
}

/// Lets the system take back the pages of a segment that has been searched, if the search is a large one in a
/// large index.
inline void release_if_large(const SegmentSet& segments, std::size_t number, std::uint64_t candidates) {
  if (candidates > tunables::candidates_before_release &&
      segments.figures().file_bytes > tunables::mapped_bytes)
    segments.all()[number].reader().file().release();
}

/// Finds the runs that carry the anchors of a version to its twin.
class TwinRuns {
 public:
  TwinRuns(const SegmentSet& segments, VersionId parent, VersionId twin)
      : parent_(parent), record_(segments.segment_of(twin).reader().record(twin)) {}

  /// Returns the run that shares an anchor of the parent. It is quickest for anchors that rise.
  const StoredRun& run_of(Offset anchor) {
    // The search goes on from the last run, and round once.
    for (std::uint32_t tried = 0; run_.parent != parent_ || anchor - run_.parent_offset >= run_.shared;
         ++tried) {
      if (tried == record_.runs()) throw_damaged("a match has no way to its twin");
      const ByteRange source = record_.source_of(next_);
      if (source.begin <= anchor && anchor < source.end) run_ = record_.run(next_);
      next_ = next_ + 1 < record_.runs() ? next_ + 1 : 0;
    }
    return run_;
  }

 private:
  VersionId parent_;
  Record record_;
  StoredRun run_;
  std::uint32_t next_ = 0;
};

}  // namespace stoa
