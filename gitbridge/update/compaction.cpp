#include "gitbridge/update/compaction.hpp"

#include <stoa/builder.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

/// A file joins a merge if it is at most this many times as large as all newer ones together.
constexpr std::uint64_t size_ratio = 2;

/// Returns the index from which on the segments are due to be merged.
std::size_t first_to_merge(std::span<const Segment> segments) {
  SegmentFigures merged;
  std::size_t first = segments.size();
  for (; first > 0; --first) {
    const SegmentFigures more = segments[first - 1].figures();
    if (merged.file_bytes > 0 && more.file_bytes > size_ratio * merged.file_bytes) break;
    merged += more;
    if (merged.leaves > limits::merged_leaves || merged.text_bytes > limits::merged_text_bytes) break;
  }
  return first;
}

}  // namespace

void compact_segments(SegmentSet& segments, BlobStates& blobs, BuildOptions options, FileStore& files) {
  const std::size_t first = first_to_merge(segments.all());
  if (segments.all().size() - first < 2) return;

  // A merge is always loaded in bulk, which costs a fifth of growing.
  options.grown_leaves = 0;
  std::vector<Segment> rebuilt;
  merge_segments(segments, first, options,
                 [&](const std::string& bytes) { rebuilt.push_back(files.write_segment(bytes)); });
  segments.truncate(first);
  for (const Segment& segment : rebuilt) {
    segments.add(segment);
    for (VersionId version = segment.begin(); version < segment.end(); version = successor(version)) {
      const BlobId blob{segments.label_of(version)};
      if (raw(blob) >= blobs.size()) throw_damaged("a version belongs to no blob");
      blobs.set(blob, {blobs[blob].kind(), blobs[blob].size(), version});
    }
  }
}

void compact_history(History& history, FileStore& files) {
  const std::vector chunks(history.chunks().begin(), history.chunks().end());
  std::size_t first = chunks.size();
  for (std::uint64_t merged = 0; first > 0; --first) {
    const std::uint64_t more = chunks[first - 1]->file().size();
    if (merged > 0 && more > size_ratio * merged) break;
    merged += more;
  }
  if (chunks.size() - first < 2) return;
  history.truncate(first);
  ChunkDraft draft = history.next_draft();
  for (const auto& chunk : std::span(chunks).subspan(first)) draft.append(*chunk);
  history.add(std::make_shared<const HistoryChunk>(files.write(std::move(draft).finish())));
}

}  // namespace stoa::git
