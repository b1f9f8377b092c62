#include "gitbridge/update/compaction.hpp"

#include "engine/load/merge.hpp"
#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

constexpr std::uint64_t size_ratio = 2;

}  // namespace

void compact_segments(Forest& forest, std::vector<BlobState>& blobs, FileStore& files) {
  const auto segments = forest.segments();
  std::size_t first = segments.size();
  Segment::Header merged;
  for (std::uint64_t bytes = 0; first > 0; bytes += segments[--first]->file().size()) {
    const Segment& segment = *segments[first - 1];
    merged.leaves += segment.header().leaves;
    merged.text_bytes += segment.header().text_bytes;
    if (merged.leaves > limits::merged_leaves || merged.text_bytes > limits::merged_text_bytes) break;
    if (bytes > 0 && segment.file().size() > size_ratio * bytes) break;
  }
  if (segments.size() - first < 2) return;

  std::vector<std::shared_ptr<const Segment>> rebuilt;
  merge_segments(forest, first, {.depth_limit = segments.front()->header().depth_limit, .grown_leaves = 0},
                 [&](const std::string& bytes) {
                   rebuilt.push_back(std::make_shared<const Segment>(files.write(bytes)));
                 });
  forest.truncate(first);
  for (const auto& segment : rebuilt) {
    forest.add(segment);
    for (VersionId version = segment->begin(); version < segment->end();
         version = VersionId{raw(version) + 1}) {
      const Label blob = segment->entry(version).label;
      if (blob >= blobs.size()) throw_damaged("a version belongs to no blob");
      blobs[blob] = {blobs[blob].kind(), blobs[blob].size(), version};
    }
  }
}

void compact_history(History& history, FileStore& files) {
  const std::vector chunks(history.chunks().begin(), history.chunks().end());
  std::size_t first = chunks.size();
  for (std::uint64_t bytes = 0; first > 0; bytes += chunks[--first]->file().size()) {
    if (bytes > 0 && chunks[first - 1]->file().size() > size_ratio * bytes) break;
  }
  if (chunks.size() - first < 2) return;
  history.truncate(first);
  ChunkDraft draft = history.next_draft();
  for (const auto& chunk : std::span(chunks).subspan(first)) draft.append(*chunk);
  history.add(std::make_shared<const HistoryChunk>(files.write(std::move(draft).finish())));
}

}  // namespace stoa::git
