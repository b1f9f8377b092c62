#include <algorithm>
#include <unordered_map>
#include <utility>

#include <stoa/builder.hpp>

#include "engine/segment/text_reader.hpp"

namespace stoa {

void merge_segments(const SegmentSet& segments, std::size_t first, const BuildOptions& options,
                    Batch::Sink sink) {
  if (first >= segments.all().size()) return;
  SegmentSet kept = segments;
  kept.truncate(first);
  BuildOptions merging = options;
  merging.depth_limit = *segments.depth_limit();
  // Trimming::grown asks for merges to be trimmed, even those that are large enough to be loaded in bulk.
  if (options.trimming == Trimming::grown) merging.trimming = Trimming::all;
  Batch batch(kept, merging, std::move(sink));
  Builder builder(batch);
  TextReader reader(segments);
  std::unordered_map<VersionId, VersionId> new_ids;

  for (const Segment& segment : segments.all().subspan(first)) {
    for (VersionId id = segment.begin(); id < segment.end(); id = successor(id)) {
      Addition addition{.text = reader.text(id), .alignment = Alignment(), .label = segments.label_of(id)};
      for (const StoredRun& stored : reader.record(id).all_runs()) {
        const std::shared_ptr<const Text> text = reader.text(stored.parent);
        const VersionId parent = stored.parent < kept.next_id() ? stored.parent : new_ids.at(stored.parent);
        addition.alignment->push_back({stored.offset, stored.length, parent, stored.parent_offset});
        if (std::ranges::find(addition.parents, parent, &Version::id) == addition.parents.end())
          addition.parents.push_back({parent, text});
      }
      new_ids[id] = builder.add(addition).id;
    }
  }
  builder.flush();
}

}  // namespace stoa
